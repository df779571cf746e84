package org.gemtrack.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.parameter;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.smear;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Line;
import org.junit.jupiter.api.Test;

class ParabolaTest {
    @Test
    void aShapeFromOutsideTheLibraryCompetesWithItsOwn() {
        Hits hits = smear(
                join(
                        along(40, t -> point(80 * t, 0.02 * Math.pow(80 * t - 30, 2))),
                        along(30, t -> point(80 * t, 40 - 30 * t))),
                0.1,
                1);
        List<Track> tracks = TrackFinder.of(Line.FIT, new Parabola())
                .resolution(0.1)
                .minHits(8)
                .find(hits)
                .tracks();
        assertThat(tracks).extracting(Track::shape).containsExactly("parabola", "line");
        assertThat(tracks.get(0).geometry().point(0)).isCloseTo(30, within(0.1));
        assertThat(parameter(tracks.get(0), "c")).isCloseTo(0.02, within(2e-4));
    }

    @Test
    void theDocsShowThisVeryCode() throws IOException {
        String source = Files.readString(Path.of("src/test/java/org/gemtrack/example/Parabola.java"));
        assertThat(Files.readString(Path.of("../docs/library.md"))).contains(source.substring(source.indexOf("/**")));
    }
}
