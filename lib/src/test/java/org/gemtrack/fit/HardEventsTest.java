package org.gemtrack.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.smear;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.Fixtures;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Circle;
import org.gemtrack.shape.Helix;
import org.gemtrack.shape.Line;
import org.gemtrack.sim.Matching;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Events of kinds that trip track finders. */
class HardEventsTest {
    private static final TrackFinder LINES = TrackFinder.of(Line.FIT),
            HELICES = TrackFinder.of(Helix.about(0, 0, 1)).resolution(0.1);

    private final SplittableRandom random = new SplittableRandom(1);

    private Hits drawn(int count, double sigma, DoubleFunction<double[]> path) {
        return smear(along(count, unused -> path.apply(random.nextDouble())), sigma, random.nextLong());
    }

    private Hits noise(int count) {
        return along(count, unused -> point(random.nextDouble(100), random.nextDouble(100)));
    }

    /** Asserts that each of these tracks is found, and nothing else, when more hits are added to them. */
    private static void assertFound(TrackFinder finder, List<Hits> tracks, Hits... more) {
        Hits all = join(Stream.concat(tracks.stream(), Stream.of(more)).toArray(Hits[]::new));
        var labels = new int[all.size()];
        Arrays.fill(labels, -1);
        for (int t = 0, hit = 0; t < tracks.size(); hit += tracks.get(t++).size()) {
            Arrays.fill(labels, hit, hit + tracks.get(t).size(), t);
        }
        Result result = finder.find(all);
        Matching matching = Matching.of(
                labels,
                label -> null,
                result.tracks().stream().map(Track::hits).toList(),
                result.tracks().stream().map(Track::shape).toList());
        assertThat(result.status()).isEqualTo(Status.OK);
        assertThat(matching.isPerfect()).as("%s", result).isTrue();
    }

    @Test
    void stairsInHeavyNoiseAreNotOneSlantingLine() {
        assertFound(
                LINES.resolution(1.2),
                IntStream.range(0, 5)
                        .mapToObj(step -> drawn(45, 1.2, t -> point(20 * (step + t), 10 + 18 * step)))
                        .toList(),
                noise(300));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theLinesOfAStarStandOutOfHeavyNoise(boolean given) {
        List<Hits> lines = IntStream.range(0, 9)
                .mapToObj(tip -> {
                    double from = 2 * Math.PI * tip / 9, to = 2 * Math.PI * (tip + 4) / 9;
                    return drawn(
                            55,
                            0.5,
                            t -> point(
                                    50 + 50 * ((1 - t) * Math.cos(from) + t * Math.cos(to)),
                                    50 + 50 * ((1 - t) * Math.sin(from) + t * Math.sin(to))));
                })
                .toList();
        assertFound(given ? LINES.resolution(0.5) : LINES, lines, noise(500));
    }

    @Test
    void denseLinesKeepTheirTailsAndTheirEnds() {
        assertFound(
                LINES.resolution(0.3),
                List.of(
                        drawn(30_000, 0.3, t -> point(10 + 80 * t, 20 + 50 * t)),
                        drawn(30_000, 0.3, t -> point(70 - 30 * t, 10 + 80 * t))),
                noise(3000));
    }

    @Test
    void aShortTrackStandsBesideALongOne() {
        assertFound(
                LINES,
                List.of(drawn(40, 0.1, t -> point(90 * t, 30 * t)), drawn(7, 0.1, t -> point(60 - 20 * t, 70 * t))));
    }

    @Test
    void aSmallRingStandsBesideALargeOne() {
        assertFound(
                TrackFinder.of(Circle.FIT),
                List.of(
                        smear(Fixtures.arc(24, 50, 50, 28, 0, 345), 0.1, 1),
                        smear(Fixtures.arc(8, 35, 60, 12, 0, 315), 0.1, 2)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.015, 0.1, 0.45})
    void aLineOfWholePixelsDoesNotSplitAtItsSteps(double slope) {
        assertFound(LINES, List.of(along(121, t -> point(Math.rint(120 * t), Math.rint(120 * t * slope)))));
    }

    @Test
    void threeHitsAreAHelixIfThatIsAskedFor() {
        Hits helix = smear(along(3, t -> point(30 * Math.cos(t), 30 * Math.sin(t), 25 * t)), 0.1, 1);
        assertFound(
                TrackFinder.of(Line.FIT, Helix.about(0, 0, 1)).resolution(0.1).minHits(3), List.of(helix));
    }

    @Test
    void theCloseTurnsOfALooperAreOneHelixOfTheRightPitch() {
        Hits looper =
                drawn(200, 0.1, t -> point(8 * Math.cos(12 * Math.PI * t), 8 * Math.sin(12 * Math.PI * t), 3 * t));
        assertFound(HELICES, List.of(looper));
        assertThat(Fixtures.parameter(Fixtures.only(HELICES.find(looper)), "pitch"))
                .isCloseTo(0.5, within(0.02));
    }

    @Test
    void aDenseHelixIsFoundWhole() {
        assertFound(
                HELICES,
                List.of(drawn(10_000, 0.1, t -> point(30 * Math.cos(9 * t), 30 * Math.sin(9 * t), 60 * t))),
                along(50, t -> point(random.nextDouble(), 40 * t, random.nextDouble(60))));
    }
}
