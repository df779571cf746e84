package org.gemtrack.align.fine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SortedMap;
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

        assertThat(stack.misplacement(last.detector())).isLessThan(0.001);
        assertThat(last.weakModes()).contains(WeakMode.SHIFT, WeakMode.TURN, WeakMode.BEAM, WeakMode.TWIST);
        assertThat(last.fittedPlacements().values()).allSatisfy(layer -> {
            assertThat(layer.errors()[Placement.SHIFT_U]).isBetween(5e-5, 5e-4);
            assertThat(layer.errors()[Placement.RISE]).isNaN();
            assertThat(layer.placement().rise()).isZero();
        });
    }

    @Test
    void aWideAngleShowsHowFarALayerIsFromItsNeighboursMiddle() {
        var stack = new Stack(6, 10, 2);
        stack.beam = new ParticleGun(1, new Vector2(3, 2), Vector2.ZERO, 0.05);
        stack.layers[2].rise = 0.2;
        SortedMap<Integer, FittedPlacement> layers = Refined.of(stack, 1500).fittedPlacements();

        double neighbours =
                (layers.get(1).placement().rise() + layers.get(3).placement().rise()) / 2;
        double error = layers.get(2).errors()[Placement.RISE];
        assertThat(error).isLessThan(0.02);
        assertThat(layers.get(2).placement().rise() - neighbours).isCloseTo(0.2, within(4 * error));
    }
}
