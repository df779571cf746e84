package org.gemtrack.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class MaterialTest {
    @Test
    void oneRadiationLengthTurnsAFastParticleOfOneGeVByThirteenPointSixMilliradians() {
        assertThat(Material.kink(1, Particle.ELECTRON, 1)).isCloseTo(0.0136, withinPercentage(0.01));
        // A tenth of that angle, less 17.5% for the logarithm.
        assertThat(Material.kink(0.01, Particle.ELECTRON, 1)).isCloseTo(0.001122, withinPercentage(0.1));
    }

    @Test
    void aProtonWhoseMomentumIsItsMassScattersAboutRootTwoTimesAsMuch() {
        assertThat(Material.kink(0.5, Particle.PROTON, 0.938272)).isCloseTo(0.0136 / 0.938272, withinPercentage(0.01));
    }

    @Test
    void theFormulaRunsBackwards() {
        double kink = Material.kink(0.003, Particle.PION, 0.4);
        assertThat(Material.thickness(kink, Particle.PION, 0.4)).isCloseTo(0.003, withinPercentage(1e-6));
        assertThat(Material.momentum(kink, 0.003, Particle.PION)).isCloseTo(0.4, withinPercentage(1e-6));
    }
}
