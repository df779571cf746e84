package org.gemtrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.fit.Workspace;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Line;
import org.gemtrack.shape.Measurement;
import org.gemtrack.sim.Matching;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.sim.Scenario;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/** Events and measures that the tests share. */
public final class Fixtures {
    private Fixtures() {}

    /** Returns hits at evenly spaced steps of a path, from 0 to 1. */
    public static Hits along(int count, DoubleFunction<double[]> path) {
        return of(IntStream.range(0, count)
                .mapToObj(k -> path.apply(k / (count - 1.0)))
                .toList());
    }

    public static Hits of(List<double[]> points) {
        var axes = new double[points.get(0).length][];
        Arrays.setAll(
                axes, axis -> points.stream().mapToDouble(point -> point[axis]).toArray());
        return Hits.of(axes);
    }

    public static double[] point(double... coordinates) {
        return coordinates;
    }

    public static List<double[]> points(Hits hits) {
        return IntStream.range(0, hits.size())
                .mapToObj(hit -> IntStream.range(0, hits.dimension())
                        .mapToDouble(axis -> hits.at(axis, hit))
                        .toArray())
                .collect(Collectors.toCollection(ArrayList::new));
    }

    public static Hits join(Hits... parts) {
        return of(Arrays.stream(parts).flatMap(part -> points(part).stream()).toList());
    }

    public static Hits map(Hits hits, UnaryOperator<double[]> change) {
        return of(points(hits).stream().map(change).toList());
    }

    public static Hits smear(Hits hits, double sigma, long seed) {
        var random = new SplittableRandom(seed);
        return map(
                hits,
                point -> Arrays.stream(point)
                        .map(value -> random.nextGaussian(value, sigma))
                        .toArray());
    }

    /** Returns the fraction of a scenario's events in which every track is found, and nothing else. */
    public static double perfect(TrackFinder finder, Scenario scenario, int events) {
        Workspace workspace = finder.workspace();
        return IntStream.range(0, events)
                .mapToObj(index -> scenario.event(7, index))
                .mapToDouble(event ->
                        Matching.of(event, workspace.find(event.hits())).isPerfect() ? 1 : 0)
                .average()
                .orElseThrow();
    }

    /** Returns each track's hits. */
    public static Set<List<Integer>> groups(Result result) {
        return result.tracks().stream()
                .map(track -> Arrays.stream(track.hits()).boxed().toList())
                .collect(Collectors.toSet());
    }

    public static Track only(Result result) {
        assertThat(result.status()).isEqualTo(Status.OK);
        assertThat(result.tracks()).hasSize(1);
        return result.tracks().get(0);
    }

    /** Returns the finder for {@link PadBeam}. */
    public static TrackFinder padFinder() {
        return TrackFinder.of(Line.FIT)
                .resolution(1.6, 1.6, 0.1)
                .minHits(4)
                .minLayers(4)
                .oneHitPerLayer(true);
    }

    /** Returns an arc about a centre, from one angle to another in degrees. */
    public static Hits arc(int count, double x, double y, double radius, double from, double to) {
        return along(count, t -> {
            double angle = Math.toRadians(from + t * (to - from));
            return point(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
        });
    }

    public static double parameter(Track track, String name) {
        return track.geometry().parameters().get(name).value();
    }

    /** Asserts that measurements, each of a seed, scatter about the truth as their errors say. */
    public static void assertHonest(double truth, Stream<Measurement> measurements) {
        var pulls = new DescriptiveStatistics(measurements
                .mapToDouble(measured -> (measured.value() - truth) / measured.error())
                .toArray());
        assertThat(pulls.getMean()).isCloseTo(0, within(0.15));
        assertThat(pulls.getStandardDeviation()).isCloseTo(1, within(0.1));
    }
}
