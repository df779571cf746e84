package org.gemtrack.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.spectrum.Peak;
import org.junit.jupiter.api.Test;

class AnglePeaksTest {
    private static AnglePeaks bin(double degrees, long entries) {
        var peak = new Peak(60, 0.06, 4, 4, 1, true, null);
        return new AnglePeaks(
                new AngleBin(Key.of(1L), (int) Math.round(degrees / 5)),
                SensorId.of(0),
                entries,
                1 / Math.cos(Math.toRadians(degrees)),
                peak,
                peak);
    }

    @Test
    void aSparseBinBesideABeamHasNoValue() {
        var run = List.of(bin(40, 50_000), bin(43.2, 900));
        assertThat(run.get(0).among(run).corrected().error()).isLessThan(0.1);
        assertThat(run.get(1).among(run).corrected().failure()).contains("mismeasured");
    }

    @Test
    void theErrorsOfASplitBeamCoverItsTrueAngle() {
        var run = List.of(bin(41.8, 5000), bin(43.2, 5000));
        double off = 60 * (Math.cos(Math.toRadians(41.8)) / Math.cos(Math.toRadians(42.5)) - 1);
        assertThat(run)
                .allSatisfy(
                        bin -> assertThat(bin.among(run).corrected().error()).isCloseTo(off, withinPercentage(10)));
    }

    @Test
    void cosmicRaysKeepEveryBin() {
        var run = IntStream.rangeClosed(1, 12)
                .mapToObj(k -> bin(5 * k, 9000 - 700 * k))
                .toList();
        assertThat(run).allSatisfy(bin -> assertThat(bin.among(run)).isEqualTo(bin));
    }
}
