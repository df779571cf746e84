package org.gemtrack.align.fine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.gemtrack.detector.Detector;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.junit.jupiter.api.Test;

class VarianceFitTest {
    /** Without pixels, a layer's resolution is just its blur. */
    private static Stack continuous(double scattering) {
        return new Stack(6, 30, 3).each(layer -> {
            layer.pitch = Vector2.ZERO;
            layer.blur = 0.005;
            layer.scattering = scattering;
        });
    }

    @Test
    void resolutionAndScatteringAreToldApart() {
        Iteration.Widths fit = Refined.of(continuous(3e-4), 1500).refitWidths(slot -> LayerOverrides.NONE);

        assertThat(fit.detector().sensors()).allSatisfy(sensor -> {
            assertThat(sensor.resolution().u()).isCloseTo(0.005, withinPercentage(5));
            assertThat(sensor.scattering()).isCloseTo(3e-4, withinPercentage(5));
        });
        assertThat(fit.detector().sensor(2).resolution().u())
                .isCloseTo(0.005, within(3 * fit.errors().get(2)[0]));
    }

    @Test
    void aWorseLayerGetsItsOwnResolutionAndNoScatteringIsMadeUp() {
        Stack stack = continuous(0);
        stack.layers[2].blur = 0.015;
        Detector learned = Refined.of(stack, 1500).detector();

        assertThat(learned.scatters()).isFalse();
        for (int slot = 0; slot < learned.size(); slot++) {
            assertThat(learned.sensor(slot).resolution().v()).isCloseTo(stack.layers[slot].blur, withinPercentage(5));
        }
    }
}
