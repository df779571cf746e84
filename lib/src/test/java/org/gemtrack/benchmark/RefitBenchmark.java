package org.gemtrack.benchmark;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.gemtrack.detector.Clusterer;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Readout;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.refit.Placed;
import org.gemtrack.refit.Refit;
import org.gemtrack.refit.Tracker;
import org.gemtrack.refit.Tracking;
import org.gemtrack.rig.Stack;
import org.gemtrack.shape.Line;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time to fit a six-layer track with its kinks, and to take a telescope's track from raw hits to its crossings. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(2)
public class RefitBenchmark {
    private static final int TRACKS = 2000;
    private static final int[] ALL = {0, 1, 2, 3, 4, 5};

    private List<Readout> readouts;
    private List<Placed> events;
    private Refit refit;
    private Tracker tracker;

    @Setup
    public void simulate() {
        var stack = new Stack(6, 100, 1).each(layer -> layer.hot = 0);
        stack.noise = 0;
        Detector truth = stack.truth(),
                detector = truth.with(slot -> truth.sensor(slot).withErrors(new Pair(0.004, 0.004), 2e-4));
        var clusterer = new Clusterer(detector);
        readouts = stack.fire(20 * TRACKS).stream()
                .filter(shot -> shot.particles().size() == 1)
                .map(shot -> Stack.readout(shot.hits(), Stack.SPACE))
                .filter(readout -> clusterer.cluster(readout).layers() == 6)
                .limit(TRACKS)
                .toList();
        events = readouts.stream()
                .map(readout -> new Placed(clusterer.cluster(readout), detector))
                .toList();
        refit = new Refit(detector, 1);
        tracker = new Tracker(
                detector,
                new Tracking(
                        TrackFinder.of(Line.FIT).resolution(1).minHits(4),
                        Tracking.Mode.LAYER_SEARCH,
                        100,
                        3,
                        8,
                        0.003));
    }

    /** The parameters, their errors and χ², and the unbiased estimate at every layer. */
    @Benchmark
    @OperationsPerInvocation(TRACKS)
    public double refit() {
        double sum = 0;
        for (Placed event : events) {
            refit.smooth(event, ALL, ALL.length);
            sum += refit.fit().chi2 + refit.without(2).u;
        }
        return sum;
    }

    @Benchmark
    @OperationsPerInvocation(TRACKS)
    public int whole() {
        int sum = 0;
        for (Readout readout : readouts) {
            sum += tracker.track(readout).crossings().size();
        }
        return sum;
    }
}
