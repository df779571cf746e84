package org.gemtrack.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.groups;
import static org.gemtrack.Fixtures.map;
import static org.gemtrack.Fixtures.points;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.gemtrack.Fixtures;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Line;
import org.gemtrack.sim.FreeTracks;
import org.gemtrack.sim.SimulatedEvent;

class SymmetryTest {
    private static final TrackFinder FINDER =
            TrackFinder.of(Line.FIT).resolution(0.1).minHits(8);

    private static Hits event(long seed, int dimension) {
        return FreeTracks.of(dimension, 0.1, "line")
                .tracks(1, 5)
                .noise(0.1)
                .event(seed, 0)
                .hits();
    }

    @Property(tries = 200, seed = "1")
    void rotatingTheHitsRotatesTheTracks(
            @ForAll long seed,
            @ForAll @IntRange(min = 2, max = 5) int dimension,
            @ForAll @DoubleRange(max = 6.28) double angle) {
        double cos = Math.cos(angle), sin = Math.sin(angle);
        assertFollows(
                event(seed, dimension),
                FINDER,
                point -> {
                    double[] turned = point.clone();
                    turned[0] = cos * point[0] - sin * point[1];
                    turned[1] = sin * point[0] + cos * point[1];
                    return turned;
                },
                1e-7);
    }

    @Property(tries = 200, seed = "2")
    void shiftingTheHitsShiftsTheTracks(
            @ForAll long seed,
            @ForAll @IntRange(min = 2, max = 3) int dimension,
            @ForAll @IntRange(max = 6) int power) {
        assertFollows(
                event(seed, dimension),
                FINDER,
                point -> Arrays.stream(point)
                        .map(value -> value + Math.pow(10, power))
                        .toArray(),
                1e-6);
    }

    @Property(tries = 200, seed = "3")
    void changingTheUnitScalesTheTracks(@ForAll long seed, @ForAll @IntRange(min = -9, max = 9) int power) {
        double unit = Math.pow(10, power);
        assertFollows(
                event(seed, 3),
                FINDER.resolution(0.1 * unit),
                point -> Arrays.stream(point).map(value -> value * unit).toArray(),
                1e-7 * unit);
    }

    @Property(tries = 200, seed = "4")
    void shufflingTheHitsChangesNoBitOfATrack(@ForAll long seed, @ForAll Method method) {
        Hits hits = event(seed, 2);
        List<double[]> shuffled = points(hits);
        Collections.shuffle(shuffled, new Random(seed));
        TrackFinder finder = FINDER.method(method);
        assertThat(numbers(finder.find(Fixtures.of(shuffled)))).isEqualTo(numbers(finder.find(hits)));
    }

    @Property(tries = 100, seed = "5")
    void repeatingEveryHitKeepsTheTracks(@ForAll long seed) {
        SimulatedEvent event = FreeTracks.of(3, 0.1, "line").tracks(1, 4).event(seed, 0);
        Result doubled = FINDER.find(Fixtures.join(event.hits(), event.hits()));
        assertThat(doubled.tracks()).hasSameSizeAs(event.tracks());
        assertThat(doubled.tracks())
                .allSatisfy(track -> assertThat(track.size()).isBetween(36, 42));
    }

    @Property(tries = 50, seed = "6")
    void finderHitsAndResultSurviveSerialization(@ForAll long seed) throws Exception {
        Hits hits = event(seed, 3);
        assertThat(copy(copy(FINDER).find(copy(hits))))
                .usingRecursiveComparison()
                .isEqualTo(FINDER.find(hits));
    }

    @Property(tries = 50, seed = "7")
    void aWorkspaceRemembersNothing(@ForAll long seed) {
        Workspace workspace = FINDER.workspace();
        workspace.find(event(seed + 1, 2));
        assertThat(numbers(workspace.find(event(seed, 2)))).isEqualTo(numbers(FINDER.find(event(seed, 2))));
    }

    private static void assertFollows(Hits hits, TrackFinder finder, UnaryOperator<double[]> change, double tolerance) {
        Result before = FINDER.find(hits), after = finder.find(map(hits, change));
        assertThat(groups(after)).isNotEmpty().isEqualTo(groups(before));
        for (Track track : before.tracks()) {
            Track moved = after.tracks().stream()
                    .filter(other -> other.hit(0) == track.hit(0))
                    .findAny()
                    .orElseThrow();
            assertThat(middle(moved)).containsExactly(change.apply(middle(track)), within(tolerance));
            assertThat(moved.chi2()).isCloseTo(track.chi2(), within(1e-4));
        }
    }

    private static double[] middle(Track track) {
        Geometry line = track.geometry();
        return IntStream.range(0, line.dimension())
                .mapToDouble(axis -> (line.start(axis) + line.end(axis)) / 2)
                .toArray();
    }

    private static List<List<Double>> numbers(Result result) {
        return result.tracks().stream()
                .map(track -> List.of(
                        track.chi2(),
                        track.geometry().point(0),
                        track.geometry().direction(1)))
                .toList();
    }

    @SuppressWarnings("unchecked")
    private static <T> T copy(T value) throws IOException, ClassNotFoundException {
        var bytes = new ByteArrayOutputStream();
        try (var out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }
}
