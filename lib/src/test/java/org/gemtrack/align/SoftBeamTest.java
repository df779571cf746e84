package org.gemtrack.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Placement;
import org.gemtrack.event.Readout;
import org.gemtrack.monitor.Monitor;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;
import org.junit.jupiter.api.Test;

/** About 0.5 GeV: kinks of 1 mrad in each plane and of 6 mrad in the middle one, which carry many particles over the edges. */
class SoftBeamTest {
    @Test
    void depthsAndEfficienciesAreRight() {
        Stack stack = new Stack(7, 125, 1).misplace(0.3, 0.005).each(layer -> {
            layer.scattering = layer.number == 3 ? 6e-3 : 1e-3;
            layer.hot = 0;
        });
        stack.beam = new ParticleGun(2, new Vector2(3, 2), Vector2.ZERO, 2e-3);
        List<Readout> events = stack.run(1, 5000);
        Alignment alignment = Aligner.align(events, Description.blank(Stack.SPACE), Anchors.NONE);

        assertThat(alignment.rules().fewestLayers()).isLessThan(7);
        assertThat(alignment.layers())
                .allSatisfy(layer -> assertThat(
                                Math.abs(layer.fitted().placement().rise())
                                        > 4 * layer.fitted().errors()[Placement.RISE])
                        .isFalse());
        Setup setup = Stack.setup(
                alignment.detector(),
                TrackingRules.SearchMethod.LAYERS,
                alignment.rules().tails());
        TrackingRules rules = setup.rules()
                .with(setup.rules().finder().minLayers(alignment.rules().fewestLayers()));
        var tracker = new Tracker(new Setup(setup.conditions(), rules, setup.showers(), null));
        var monitor = new Monitor(alignment.detector(), rules.window());
        events.forEach(event -> monitor.add(tracker.track(event)));
        assertThat(monitor.layers().values())
                .hasSize(7)
                .allSatisfy(
                        layer -> assertThat(layer.tests().plain().value()).isCloseTo(stack.efficiency, within(0.01)));
    }
}
