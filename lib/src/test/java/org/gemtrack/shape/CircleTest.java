package org.gemtrack.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.arc;
import static org.gemtrack.Fixtures.assertHonest;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.only;
import static org.gemtrack.Fixtures.parameter;
import static org.gemtrack.Fixtures.perfect;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.smear;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.gemtrack.Fixtures;
import org.gemtrack.fit.Method;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.sim.FreeTracks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CircleTest {
    private static final TrackFinder FINDER =
            TrackFinder.of(Circle.FIT).resolution(0.01).minHits(3);

    @ParameterizedTest
    @CsvSource({
        "3, 4, -2, 5, 180",
        "20, 4, -2, 50, 10",
        "20, 1e6, -1e6, 1, 270",
        "20, 0, 0, 1e-6, 200",
        "40, 1, 1, 7, 351"
    })
    void anExactArcComesBackExactly(int hits, double x, double y, double radius, double degrees) {
        Track track = only(FINDER.resolution(radius / 1000).find(arc(hits, x, y, radius, 20, 20 + degrees)));
        assertThat(track.size()).isEqualTo(hits);
        assertThat(track.ndf()).isEqualTo(hits - 3);
        assertThat(parameter(track, "radius")).isCloseTo(radius, within(1e-7 * radius));
        assertThat(parameter(track, "center_x")).isCloseTo(x, within(1e-7 * radius));
        assertThat(parameter(track, "center_y")).isCloseTo(y, within(1e-7 * radius));
        assertThat(parameter(track, "turns")).isCloseTo(degrees / 360, within(1e-7));
    }

    @Test
    void theTracksPointIsTheMiddleOfItsArc() {
        Geometry arc = only(FINDER.find(arc(9, 0, 0, 5, 0, 180))).geometry();
        assertThat(point(arc.point(0), arc.point(1), arc.direction(0), arc.start(0), arc.end(0)))
                .containsExactly(point(0, 5, 1, -5, 5), within(1e-8));
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void collinearOrRepeatedPointsAreNoCircle(Method method) {
        assertThat(FINDER.method(method)
                        .find(along(12, t -> point(3 * t, 1 - t)))
                        .tracks())
                .isEmpty();
        assertThat(FINDER.method(method)
                        .find(along(12, t -> point(Math.rint(t), 1)))
                        .status())
                .isEqualTo(Status.TOO_FEW_HITS);
    }

    @Test
    void concentricCirclesAreToldApart() {
        Hits hits = smear(join(arc(40, 0, 0, 10, 0, 350), arc(40, 0, 0, 11, 0, 350)), 0.05, 1);
        assertThat(FINDER.resolution(0.05).find(hits).tracks())
                .extracting(track -> Math.round(10 * parameter(track, "radius")))
                .containsExactlyInAnyOrder(100L, 110L);
    }

    @Test
    void thePapersDescentFindsAHalfCircleAndReportsItsCapOnAShortArc() {
        TrackFinder paper = FINDER.method(Method.PAPER);
        assertThat(parameter(only(paper.find(arc(20, 4, -2, 5, 0, 180))), "radius"))
                .isCloseTo(5, within(1e-3));
        assertThat(paper.components(1).find(arc(20, 4, -2, 5, 0, 30)).status()).isEqualTo(Status.NOT_CONVERGED);
    }

    @Test
    void errorsAreHonestWithAResolutionForEachAxis() {
        List<Geometry> fits = IntStream.range(0, 1000)
                .mapToObj(seed -> {
                    var random = new SplittableRandom(seed);
                    Hits hits = Fixtures.map(
                            arc(25, 0, 0, 30, 10, 110),
                            p -> point(random.nextGaussian(p[0], 0.3), random.nextGaussian(p[1], 0.1)));
                    return FINDER.resolution(0.3, 0.1)
                            .minHits(8)
                            .find(hits)
                            .tracks()
                            .get(0)
                            .geometry();
                })
                .toList();
        assertHonest(30, fits.stream().map(fit -> fit.parameters().get("radius")));
        assertHonest(0, fits.stream().map(fit -> fit.parameters().get("center_x")));
        // The true tangent beside the fitted point.
        assertHonest(
                0,
                fits.stream()
                        .map(fit -> new Measurement(
                                fit.phi().orElseThrow().value() - Math.atan2(-fit.point(0), fit.point(1)),
                                fit.phi().orElseThrow().error())));
    }

    @Test
    void entangledCirclesAndSpheresAreFound() {
        assertThat(perfect(
                        FINDER.resolution(0.2).minHits(8),
                        FreeTracks.of(2, 0.2, "circle").tracks(1, 4).hits(20, 40),
                        400))
                .isGreaterThan(0.99);
        assertThat(perfect(
                        TrackFinder.of(Sphere.FIT).resolution(0.2).minHits(15),
                        FreeTracks.of(3, 0.2, "sphere").tracks(1, 3).noise(0.05),
                        100))
                .isGreaterThan(0.95);
    }

    @Test
    void aSphereThroughTheCornersOfACubeHasItsHalfDiagonal() {
        Hits corners = Fixtures.of(IntStream.range(0, 8)
                .mapToObj(i -> point(10 + (i & 1) * 2, i & 2, (i & 4) / 2.0))
                .toList());
        Track sphere =
                only(TrackFinder.of(Sphere.FIT).resolution(0.01).minHits(5).find(corners));
        assertThat(parameter(sphere, "radius")).isCloseTo(Math.sqrt(3), within(1e-9));
        assertThat(sphere.geometry().point(0)).isCloseTo(11, within(1e-9));
    }

    @Property(seed = "1")
    void theFastAngleIsTheJdks(
            @ForAll @DoubleRange(min = -9, max = 9) double y, @ForAll @DoubleRange(min = -9, max = 9) double x) {
        assertThat(Vectors.angle(y, x)).isCloseTo(Math.atan2(y, x), within(1e-11));
    }
}
