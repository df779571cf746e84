package org.gemtrack.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gemtrack.Fixtures;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.junit.jupiter.api.Test;

class ClosePairsTest {
    /** Two particles cross six planes of 5 µm errors side by side, within some 50 µm, and every cluster has a tenth's chance to be missing. */
    @Test
    void theMixtureGivesMoreClosePairsAllOfTheirOwnClusters() {
        Stack stack = new Stack(6, 30, 1).misplace(0, 0).each(layer -> {
            layer.pitch = Vector2.ZERO;
            layer.blur = 0.005;
            layer.scattering = 1e-4;
            layer.hot = 0;
        });
        stack.beam = new ParticleGun(2, new Vector2(0.02, 0.02), Vector2.ZERO, 2e-4);
        stack.efficiency = 0.9;
        stack.noise = 0;
        Tracker tracker = Stack.tracker(stack.truth(), 3);
        List<Rig.Shot> pairs = stack.fire(8000).stream()
                .filter(shot -> shot.particles().size() == 2
                        && Telescopes.truth(shot).stream()
                                        .filter(hits -> hits.size() >= 4)
                                        .count()
                                == 2)
                .toList();

        double right = pairs.stream()
                .mapToInt(
                        shot -> Fixtures.groups(Telescopes.track(tracker, shot)).equals(Telescopes.truth(shot)) ? 1 : 0)
                .average()
                .orElseThrow();
        assertThat(right)
                .as("the best candidates, taken in turn without the mixture, give 63%")
                .isGreaterThan(0.67);
    }
}
