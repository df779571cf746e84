package org.gemtrack.benchmark;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.gemtrack.Fixtures;
import org.gemtrack.fit.Method;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.fit.Workspace;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Line;
import org.gemtrack.sim.FreeTracks;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.sim.Scenario;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time to fit an event of each kind, by each method. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgs = "-XX:+UseParallelGC")
public class FitBenchmark {
    @Param({"pads", "lines"})
    public String events;

    @Param({"ROBUST", "PAPER"})
    public Method method;

    private Workspace workspace;
    private List<Hits> sample;
    private int next;

    @Setup
    public void simulate() {
        switch (events) {
            case "pads" ->
                prepare(
                        Fixtures.padFinder(),
                        PadBeam.withGains(1),
                        PadBeam.withGains(1).angle(0.52),
                        PadBeam.withGains(1).angle(0.76));
            case "lines" ->
                prepare(
                        TrackFinder.of(Line.FIT).resolution(0.1).minHits(8),
                        FreeTracks.of(2, 0.1, "line").tracks(1, 8));
            default -> throw new IllegalArgumentException(events);
        }
    }

    private void prepare(TrackFinder finder, Scenario... scenarios) {
        workspace = finder.method(method).workspace();
        sample = IntStream.range(0, 6000)
                .mapToObj(index ->
                        scenarios[index % scenarios.length].event(1, index).hits())
                .toList();
    }

    @Benchmark
    public Result fit() {
        next = (next + 1) % sample.size();
        return workspace.find(sample.get(next));
    }
}
