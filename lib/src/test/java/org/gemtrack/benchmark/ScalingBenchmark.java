package org.gemtrack.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.fit.Workspace;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Circle;
import org.gemtrack.shape.Ellipsoid;
import org.gemtrack.shape.Helix;
import org.gemtrack.shape.Line;
import org.gemtrack.shape.Shape;
import org.gemtrack.shape.Sphere;
import org.gemtrack.sim.FreeTracks;
import org.gemtrack.sim.Scenario;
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

/** The time to fit a hit, as events grow. An operation is a hit. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
        value = 1,
        jvmArgs = {"-XX:+UseParallelGC", "-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
public class ScalingBenchmark {
    private static final int HITS = 50_000;

    /** Shapes, then tracks times the hits on each. */
    @Param({
        "line 25x20",
        "line 250x20",
        "line 2500x20",
        "line+circle 1x25",
        "line+circle 4x25",
        "line+circle 16x25",
        "line+circle 80x25",
        "line 2x25",
        "line 2x250",
        "line 2x2500",
        "circle 2x25",
        "circle 2x250",
        "circle 2x2500",
        "helix 2x25",
        "helix 2x250",
        "helix 2x2500",
        "sphere 2x100",
        "sphere 2x1000",
        "ellipsoid 2x100",
        "ellipsoid 2x1000"
    })
    public String events;

    private Workspace workspace;
    private List<Hits> sample;

    @Setup
    public void simulate() {
        List<String> words = List.of(events.split(" |(?<=\\d)x", -1));
        String[] names = words.get(0).split("\\+", -1);
        int tracks = Integer.parseInt(words.get(1)), hits = Integer.parseInt(words.get(2));
        Map<String, Shape> shapes = Map.of(
                "line",
                Line.FIT,
                "circle",
                Circle.FIT,
                "helix",
                Helix.about(0, 0, 1),
                "sphere",
                Sphere.FIT,
                "ellipsoid",
                Ellipsoid.FIT);
        // A sphere or a shower is simulated with five times the hits.
        int asked = names[0].matches("sphere|ellipsoid") ? hits / 5 : hits;
        Scenario scenario = FreeTracks.of(names[0].matches("line|circle") ? 2 : 3, 0.1, names)
                .tracks(tracks, tracks)
                .hits(asked, asked);
        sample = IntStream.range(0, HITS / (tracks * hits))
                .mapToObj(index -> scenario.event(1, index).hits())
                .toList();
        workspace = TrackFinder.of(Arrays.stream(names).map(shapes::get).toArray(Shape[]::new))
                .resolution(0.1)
                .minHits(8)
                .workspace();
    }

    @Benchmark
    @OperationsPerInvocation(HITS)
    public int hit() {
        int noise = 0;
        for (Hits hits : sample) {
            noise += workspace.find(hits).noise();
        }
        return noise;
    }
}
