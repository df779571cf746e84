package org.gemtrack.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TallyTest {
    /** Hit k has the path and correction k / 8, and then an energy just over 8, 16, 24 or 32. Every fifth is on no track. */
    private static Tally tally(IntStream hits) {
        var tally = new Tally();
        hits.forEach(k -> {
            tally.count(k % 5 == 0);
            tally.fill(k * (1.01 + k % 4), k / 8.0);
            tally.addPath(k / 8.0);
        });
        return tally;
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 31, 100})
    void partsAddToTheWholeWhereverItIsCutAndAfterStorage(int cut) {
        Tally stored = Tally.of(tally(IntStream.rangeClosed(cut + 1, 100)).contents());
        Tally.Contents sum = stored.add(tally(IntStream.rangeClosed(1, cut))).contents();
        assertThat(sum.spectrum().bins()).containsExactly(96, 128, 146, 160);
        assertThat(Arrays.stream(sum.spectrum().bins()).mapToLong(sum.spectrum()::count))
                .containsOnly(25L);
        // The numbers from 1 to 100 add up to 5,050, and their squares to 338,350.
        assertThat(sum)
                .isEqualTo(new Tally.Contents(
                        sum.spectrum(),
                        1.01 + 1,
                        5050 / 8.0,
                        5050 / 8.0,
                        338_350 / 64.0,
                        100,
                        20,
                        null,
                        0,
                        0,
                        false,
                        false));
    }

    @Test
    void theOrderOfAdditionChangesNoBit() {
        // As doubles, (0.1 + 0.2) + 0.3 is not (0.3 + 0.2) + 0.1.
        Tally.Contents up = ofPaths(0.1, 0.2, 0.3), down = ofPaths(0.3, 0.2, 0.1);
        assertThat(up.pathSum()).isEqualTo(down.pathSum());
        assertThat(up.correctionSum()).isEqualTo(down.correctionSum());
    }

    private static Tally.Contents ofPaths(double... paths) {
        var sum = new Tally();
        for (double path : paths) {
            var one = new Tally();
            one.fill(1, path);
            one.addPath(path);
            sum.add(one);
        }
        return sum.contents();
    }
}
