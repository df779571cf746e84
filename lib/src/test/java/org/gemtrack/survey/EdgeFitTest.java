package org.gemtrack.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.SensorId;
import org.junit.jupiter.api.Test;

class EdgeFitTest {
    private static Outline fit(DoubleBinaryOperator efficiency) {
        var random = new SplittableRandom(1);
        return EdgeFit.of(Stream.generate(() -> {
                    double x = random.nextDouble(-2, 2), y = random.nextDouble(-2, 2);
                    return new EdgeFit.Probed(
                            SensorId.of(0),
                            (float) random.nextGaussian(x, 0.03),
                            (float) random.nextGaussian(y, 0.03),
                            random.nextDouble() < efficiency.applyAsDouble(x, y));
                })
                .limit(20_000)
                .toList());
    }

    @Test
    void anEdgeLiesWhereTheEfficiencyHasHalved() {
        Outline edges = fit((x, y) -> x > 0.5 && Math.abs(y) < 0.7 ? 0.6 : 0.02);
        assertThat(new double[] {edges.low().u(), edges.low().v(), edges.high().v()})
                .containsExactly(new double[] {0.5, -0.7, 0.7}, within(0.03));
        assertThat(edges.high().u()).isInfinite();
    }

    @Test
    void aPartThatIsOnlyWeakerIsStillTheSensor() {
        assertThat(fit((x, y) -> x > 0 ? 0.99 : 0.4)).isEqualTo(Outline.ALL);
    }
}
