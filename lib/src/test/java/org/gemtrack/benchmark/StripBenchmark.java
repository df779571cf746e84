package org.gemtrack.benchmark;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.gemtrack.event.Readout;
import org.gemtrack.sim.beamline.StripRun;
import org.gemtrack.sim.beamline.StripTelescope;
import org.gemtrack.tracking.Tracker;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** An event of a simulated strip telescope, from its hits to its tracks and crossings. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class StripBenchmark {
    private static final int EVENTS = 100;

    @Param({"1", "10"})
    public int particles;

    private List<Readout> events;
    private Tracker tracker;

    @Setup
    public void simulate() {
        tracker = StripRun.of(StripRun.fire(new StripTelescope(1, 1.5), 2500)).tracker();
        events = StripRun.readouts(StripRun.fire(new StripTelescope(1, particles), 20 * EVENTS).stream()
                .filter(shot -> shot.particles().size() == particles)
                .limit(EVENTS)
                .toList());
    }

    @Benchmark
    @OperationsPerInvocation(EVENTS)
    public int track() {
        return events.stream()
                .mapToInt(event -> tracker.track(event).tracks().size())
                .sum();
    }
}
