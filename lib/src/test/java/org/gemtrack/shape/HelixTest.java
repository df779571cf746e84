package org.gemtrack.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.assertHonest;
import static org.gemtrack.Fixtures.only;
import static org.gemtrack.Fixtures.parameter;
import static org.gemtrack.Fixtures.perfect;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.smear;

import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.Fixtures;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.sim.FreeTracks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HelixTest {
    private static final TrackFinder FINDER =
            TrackFinder.of(Helix.about(0, 0, 1)).resolution(0.1).minHits(10);

    private static Hits helix(double turns, double pitch) {
        return along(
                (int) (20 + 20 * Math.abs(turns)),
                t -> point(
                        5 + 30 * Math.cos(2 * Math.PI * turns * t),
                        30 * Math.sin(2 * Math.PI * turns * t),
                        pitch * Math.abs(turns) * t));
    }

    @ParameterizedTest
    @CsvSource({"0.3, 100", "-0.8, 50", "1.5, 40", "-4.2, 25", "0.9, 1e-7", "0.7, 0"})
    void anyHandednessPitchAndNumberOfTurnsComesBack(double turns, double pitch) {
        Hits hits = helix(turns, pitch);
        Track track = only(FINDER.find(hits));
        assertThat(track.size()).isEqualTo(hits.size());
        assertThat(parameter(track, "radius")).isCloseTo(30, within(1e-6));
        assertThat(parameter(track, "center_x")).isCloseTo(5, within(1e-6));
        assertThat(parameter(track, "turns")).isCloseTo(Math.abs(turns), within(1e-6));
        assertThat(parameter(track, "sense") * parameter(track, "pitch"))
                .isCloseTo(Math.signum(turns) * pitch, within(1e-8));
    }

    @Test
    void aNoisyHelixOfNearlyNoPitchIsOneTrack() {
        assertThat(parameter(only(FINDER.find(smear(helix(1.4, 0.02), 0.1, 1))), "radius"))
                .isCloseTo(30, within(0.05));
    }

    /** Turns z to (2, -1, 2) / 3. */
    private static Hits turned(Hits hits) {
        return Fixtures.map(
                hits,
                p -> point(
                        (2 * p[0] - p[1] + 2 * p[2]) / 3,
                        (2 * p[0] + 2 * p[1] - p[2]) / 3,
                        (2 * p[1] - p[0] + 2 * p[2]) / 3));
    }

    @ParameterizedTest
    @CsvSource({"0.6, 100", "-0.8, 50", "1.5, 40", "-4.2, 25", "12, 200", "0.9, 0"})
    void aLoneHelixShowsItsAxis(double turns, double pitch) {
        assertThat(Helix.axisOf(smear(turned(helix(turns, pitch)), 0.1, 1)))
                .containsExactly(point(2.0 / 3, -1.0 / 3, 2.0 / 3), within(0.02));
    }

    @Test
    void theFieldMayPointAnywhere() {
        Track track = only(TrackFinder.of(Helix.about(2, -1, 2))
                .resolution(0.1, 0.2, 0.05)
                .minHits(10)
                .find(turned(helix(-1.5, 40))));
        assertThat(parameter(track, "sense") * parameter(track, "pitch")).isCloseTo(-40, within(1e-6));
    }

    @Test
    void errorsAreHonest() {
        List<Geometry> fits = IntStream.range(0, 1000)
                .mapToObj(seed -> FINDER.find(smear(helix(0.6, 150), 0.1, seed))
                        .tracks()
                        .get(0)
                        .geometry())
                .toList();
        assertHonest(30, fits.stream().map(fit -> fit.parameters().get("radius")));
        assertHonest(150, fits.stream().map(fit -> fit.parameters().get("pitch")));
        assertHonest(
                Math.atan2(2 * Math.PI * 30, 150),
                fits.stream().map(fit -> fit.theta().orElseThrow()));
    }

    @Test
    void entangledHelicesMixWithLines() {
        TrackFinder both =
                TrackFinder.of(Line.FIT, Helix.about(0, 0, 1)).resolution(0.3).minHits(10);
        assertThat(perfect(
                        both,
                        FreeTracks.of(3, 0.3, "line", "helix")
                                .tracks(1, 5)
                                .hits(25, 40)
                                .noise(0.05),
                        200))
                .isGreaterThan(0.97);
    }

    @Test
    void aMetreInATeslaIsThreeTenthsOfAGeV() {
        assertThat(Momentum.transverse(new Measurement(1000, 10), 1e-3, 1).value())
                .isCloseTo(0.2998, within(1e-4));
    }
}
