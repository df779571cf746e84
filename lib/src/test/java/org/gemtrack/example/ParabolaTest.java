package org.gemtrack.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.only;
import static org.gemtrack.Fixtures.parameter;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.smear;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.gemtrack.fit.Method;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Line;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ParabolaTest {
    /** y = 18 - 1.2 x + 0.02 x². */
    private static final Hits PARABOLA = along(40, t -> point(80 * t, 0.02 * Math.pow(80 * t - 30, 2)));

    static final Hits CROSSED = smear(join(PARABOLA, along(30, t -> point(80 * t, 40 - 30 * t))), 0.1, 1);

    private static final TrackFinder BESIDE_LINES =
            TrackFinder.of(Line.FIT, new Parabola()).resolution(0.1).minHits(8);

    private static Hits noise(int count, long seed) {
        var random = new SplittableRandom(seed);
        return along(count, t -> point(random.nextDouble(80), random.nextDouble(50)));
    }

    private static void assertIsTheParabola(Track track) {
        assertThat(track.shape()).isEqualTo("parabola");
        assertThat(track.size()).isBetween(38, 43);
        assertThat(parameter(track, "p2")).isCloseTo(0.02, within(2e-4));
        assertThat(-parameter(track, "p1") / (2 * parameter(track, "p2"))).isCloseTo(30, within(0.1));
    }

    @ParameterizedTest
    @EnumSource
    void aShapeFromOutsideTheLibraryCompetesWithItsOwn(Method method) {
        List<Track> tracks = BESIDE_LINES.method(method).find(CROSSED).tracks();
        assertThat(tracks).extracting(Track::shape).containsExactly("parabola", "line");
        assertIsTheParabola(tracks.get(0));
    }

    @Test
    void theRobustMethodLeavesNoiseOut() {
        List<Track> tracks = BESIDE_LINES.find(join(CROSSED, noise(40, 2))).tracks();
        assertThat(tracks).extracting(Track::shape).containsExactly("parabola", "line");
        assertIsTheParabola(tracks.get(0));
        assertThat(BESIDE_LINES.find(noise(40, 2)).tracks()).isEmpty();
    }

    @Test
    void itIsFoundAmongNoise() {
        var finder = TrackFinder.of(new Parabola()).resolution(0.1).minHits(8);
        for (int seed = 0; seed < 5; seed++) {
            assertIsTheParabola(finder.find(join(smear(PARABOLA, 0.1, seed), noise(40, seed)))
                    .tracks()
                    .get(0));
        }
    }

    @Test
    void whatTheDefaultsCannotKnowIsNotInvented() {
        Geometry geometry = only(BESIDE_LINES.find(PARABOLA)).geometry();
        assertThat(geometry.point(0)).isCloseTo(40, within(1e-9));
        assertThat(geometry.pointError(0)).isInfinite();
        assertThat(geometry.hasDirection()).isFalse();
        assertThat(geometry.phi()).isEmpty();
        assertThat(geometry.parameters().values()).hasSize(3).allMatch(value -> Double.isNaN(value.error()));
    }

    @Test
    void theDocsShowThisVeryCodeInFortyLines() throws IOException {
        String source = Files.readString(Path.of("src/test/java/org/gemtrack/example/Parabola.java"));
        assertThat(source.lines()).hasSizeLessThanOrEqualTo(40);
        assertThat(Files.readString(Path.of("../docs/library.md")))
                .contains("```java\n" + source.substring(source.indexOf("import")) + "```");
    }
}
