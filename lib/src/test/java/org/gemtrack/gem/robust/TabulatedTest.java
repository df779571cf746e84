package org.gemtrack.gem.robust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TabulatedTest {
    @Test
    void bothAgreeWithTheJdk() {
        new SplittableRandom(1).doubles(20_000, 0, 40).forEach(x -> {
            assertThat(Tabulated.gaussian(x) / Math.exp(-x / 2)).isCloseTo(1, within(1e-9));
            assertThat(Tabulated.log(Math.exp(x))).isCloseTo(x, within(1e-9));
        });
    }
}
