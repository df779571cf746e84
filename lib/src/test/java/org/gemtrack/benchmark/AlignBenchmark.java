package org.gemtrack.benchmark;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.gemtrack.align.Aligner;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.Anchors;
import org.gemtrack.detector.Description;
import org.gemtrack.event.Readout;
import org.gemtrack.sim.beamline.Stack;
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

/** Learns a stack of pads from 5,000 raw events. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(1)
@Warmup(iterations = 2)
@Measurement(iterations = 3)
public class AlignBenchmark {
    @Param({"8", "40"})
    public int layers;

    private List<Readout> sample;

    @Setup
    public void simulate() {
        sample = Stack.pads(layers, 1).run(0, 5000);
    }

    @Benchmark
    public Alignment align() {
        return Aligner.align(sample, Description.blank(Stack.SPACE), Anchors.NONE);
    }
}
