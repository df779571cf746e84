package org.gemtrack.align.fine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntToDoubleFunction;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Placement;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.junit.jupiter.api.Test;

class RigidFitTest {
    @Test
    void aParallelBeamPlacesLayersAcrossItButNotAlongIt() {
        var stack = new Stack(6, 30, 1);
        stack.beam = new ParticleGun(2, new Vector2(3, 2), Vector2.ZERO, 0);
        Iteration last = Refined.of(stack, 800);

        Detector learned = last.learned().detector();
        assertThat(stack.misplacement(learned)).isLessThan(0.001);
        assertThat(last.placements().weakModes())
                .contains(WeakMode.SHIFT, WeakMode.TURN, WeakMode.BEAM, WeakMode.TWIST);
        assertThat(last.placements().bySlot()).allSatisfy((slot, layer) -> {
            assertThat(layer.errors().get(Placement.SHIFT_U)).isBetween(5e-5, 5e-4);
            assertThat(layer.errors().get(Placement.RISE)).isNaN();
            assertThat(learned.sensor(slot).placement().rise()).isZero();
        });
    }

    @Test
    void aWideAngleShowsHowFarALayerIsFromItsNeighboursMiddle() {
        var stack = new Stack(6, 10, 2);
        stack.beam = new ParticleGun(1, new Vector2(3, 2), Vector2.ZERO, 0.05);
        stack.layers[2].rise = 0.2;
        Iteration last = Refined.of(stack, 1500);
        IntToDoubleFunction rise =
                slot -> last.learned().detector().sensor(slot).placement().rise();
        double neighbours = (rise.applyAsDouble(1) + rise.applyAsDouble(3)) / 2;
        double error = last.placements().bySlot().get(2).errors().get(Placement.RISE);
        assertThat(error).isLessThan(0.02);
        assertThat(rise.applyAsDouble(2) - neighbours).isCloseTo(0.2, within(4 * error));
    }
}
