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
import org.gemtrack.shape.Circle;
import org.gemtrack.shape.Ellipsoid;
import org.gemtrack.shape.Helix;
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

/** The time to fit an event of each kind, by each method. The heap is touched first, or page faults would be timed. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
        value = 1,
        jvmArgs = {"-XX:+UseParallelGC", "-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class FitBenchmark {
    @Param({"pads", "lines", "circles", "mixed", "helices", "showers"})
    public String events;

    @Param("ROBUST")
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
            case "circles" ->
                prepare(
                        TrackFinder.of(Circle.FIT).resolution(0.2).minHits(8),
                        FreeTracks.of(2, 0.2, "circle").tracks(1, 4).hits(20, 40));
            case "mixed" ->
                prepare(
                        TrackFinder.of(Line.FIT, Circle.FIT).resolution(0.2).minHits(8),
                        FreeTracks.of(2, 0.2, "line", "circle")
                                .tracks(1, 10)
                                .hits(20, 40)
                                .noise(0.05));
            case "helices" ->
                prepare(
                        TrackFinder.of(Helix.about(0, 0, 1)).resolution(0.3).minHits(10),
                        FreeTracks.of(3, 0.3, "helix").tracks(1, 5).hits(25, 40).noise(0.05));
            case "showers" ->
                prepare(
                        TrackFinder.of(Line.FIT, Ellipsoid.FIT).resolution(0.3).minHits(10),
                        FreeTracks.of(3, 0.3, "line", "ellipsoid")
                                .tracks(1, 5)
                                .hits(20, 40)
                                .noise(0.03));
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
