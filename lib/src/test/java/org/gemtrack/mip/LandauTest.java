package org.gemtrack.mip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LandauTest {
    /** Landau's own integral, which has nothing in common with the one that fills the table. */
    private static double integral(double x) {
        var rules = new GaussIntegratorFactory();
        double sum = 0;
        for (double from = 1e-9; from < 60; from += Math.min(0.5, from)) {
            sum += rules.legendre(12, from, from + Math.min(0.5, from))
                    .integrate(t -> Math.exp(-t * Math.log(t) - x * t) * Math.sin(Math.PI * t));
        }
        return sum / Math.PI;
    }

    @ParameterizedTest
    @ValueSource(doubles = {-2.61, -1.33, -0.22, 0.517, 3.14, 12.01, 39.9, 41, 150})
    void theDensityAgreesWithAnIndependentIntegral(double x) {
        assertThat(Landau.density(x)).isCloseTo(integral(x), withinPercentage(x < 40 ? 0.02 : 0.5));
        assertThat((Landau.cumulative(x + 1e-3) - Landau.cumulative(x - 1e-3)) / 2e-3)
                .isCloseTo(integral(x), withinPercentage(0.5));
    }

    @Test
    void theModeIsWherePublished() {
        assertThat(Landau.density(Landau.MODE))
                .isCloseTo(0.180655, within(1e-5))
                .isGreaterThan(Landau.density(Landau.MODE - 0.01))
                .isGreaterThan(Landau.density(Landau.MODE + 0.01));
    }
}
