package org.gemtrack.benchmark;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.gemtrack.mip.MipFit;
import org.gemtrack.mip.MipFitTest;
import org.gemtrack.mip.Spectrum;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time to fit 15,360 channels on one core, the first time included. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@Fork(3)
public class MipBenchmark {
    private List<Spectrum> spectra;

    @Setup
    public void simulate() {
        spectra = IntStream.range(0, 15_360)
                .mapToObj(seed -> MipFitTest.spectrum(seed, 1500, 55 + seed % 15, 30))
                .toList();
    }

    @Benchmark
    public double channels() throws MipFit.Failure {
        double sum = 0;
        for (Spectrum spectrum : spectra) {
            sum += MipFit.of(spectrum, 30).mpv().value();
        }
        return sum;
    }
}
