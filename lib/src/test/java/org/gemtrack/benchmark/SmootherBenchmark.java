package org.gemtrack.benchmark;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.Tracker;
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
public class SmootherBenchmark {
    private static final int TRACKS = 2000;
    private static final int[] ALL = {0, 1, 2, 3, 4, 5};

    private List<Readout> readouts;
    private List<Measurements> events;
    private Smoother smoother;
    private Tracker tracker;

    @Setup
    public void simulate() {
        var stack = new Stack(6, 100, 1).each(layer -> layer.hot = 0);
        stack.noise = 0;
        Detector truth = stack.truth(),
                detector = truth.with(slot -> truth.sensor(slot).withErrors(new Vector2(0.004, 0.004), 2e-4));
        var clusterer = new Clusterer(detector);
        readouts = stack.fire(20 * TRACKS).stream()
                .filter(shot -> shot.particles().size() == 1)
                .map(shot -> Stack.readout(shot.hits(), Stack.SPACE))
                .filter(readout -> clusterer.cluster(readout).layers() == 6)
                .limit(TRACKS)
                .toList();
        events = readouts.stream()
                .map(readout -> new Measurements(clusterer.cluster(readout), detector))
                .toList();
        smoother = new Smoother(detector, 1);
        tracker = Stack.tracker(detector, 3);
    }

    /** The parameters, their errors and χ², and the unbiased estimate at every layer. */
    @Benchmark
    @OperationsPerInvocation(TRACKS)
    public double smoother() {
        double sum = 0;
        for (Measurements event : events) {
            smoother.fit(event, ALL, ALL.length);
            sum += smoother.atMiddle().chi2;
            for (int slot : ALL) {
                sum += smoother.without(slot).x;
            }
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
