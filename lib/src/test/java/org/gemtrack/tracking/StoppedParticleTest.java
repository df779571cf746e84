package org.gemtrack.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.gemtrack.fit.Track;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.junit.jupiter.api.Test;

class StoppedParticleTest {
    /** Returns the tracks' sizes, for a straight particle whose last hit is moved along x. */
    private static List<Integer> sizes(double moved, int... layers) {
        Stack stack = new Stack(7, 100, 1).misplace(0, 0).each(layer -> layer.hot = 0);
        List<Rig.Hit> hits = Arrays.stream(layers)
                .mapToObj(layer ->
                        new Rig.Hit(layer, layer == layers[layers.length - 1] ? moved : 0, 0, 100.0 * layer, 1, 0))
                .toList();
        return Stack.tracker(Telescopes.detector(stack), 3).track(Stack.readout(hits, Stack.SPACE)).tracks().stream()
                .map(Track::size)
                .toList();
    }

    @Test
    void aClusterFarBehindAStoppedParticleMustFitItWell() {
        assertThat(sizes(0.05, 0, 1, 2, 3, 6)).containsExactly(5);
        assertThat(sizes(0.8, 0, 1, 2, 3, 6))
                .as("ten errors off, and within the search's tails")
                .containsExactly(4);
    }

    @Test
    void aTrackThatNeedsTheStrangerIsNone() {
        assertThat(sizes(0.8, 1, 2, 3, 6)).isEmpty();
    }

    @Test
    void aHardScatterBeforeTheNextLayerIsKept() {
        assertThat(sizes(0.2, 0, 1, 2, 3, 4)).containsExactly(5);
    }
}
