package org.gemtrack.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.Fixtures.groups;

import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.tracking.TrackingRules.SearchMethod;
import org.junit.jupiter.api.Test;

class LayerSearchTest {
    @Test
    void severalTracksAreFoundAmongMoreNoise() {
        Stack stack = Telescopes.of(5, 10);
        Tracker tracker = Telescopes.tracker(stack, SearchMethod.LAYERS);
        for (Rig.Shot shot : stack.fire(20)) {
            Result result = Telescopes.track(tracker, shot);
            assertThat(groups(result)).isEqualTo(Telescopes.truth(shot));
            assertThat(result.status()).isEqualTo(Status.OK);
        }
    }

    @Test
    void theBoundOnWorkKeepsTheTracksSoFarAndSaysSo() {
        Stack stack = Telescopes.of(40, 0);
        Rig.Shot shot = stack.fire(1).get(0);
        Result result = Telescopes.track(Telescopes.tracker(stack, SearchMethod.LAYERS, 1, 0.003), shot);
        assertThat(result.status()).isEqualTo(Status.TRACK_LIMIT);
        assertThat(groups(result))
                .isNotEmpty()
                .hasSizeLessThan(shot.particles().size())
                .isSubsetOf(Telescopes.truth(shot));
    }
}
