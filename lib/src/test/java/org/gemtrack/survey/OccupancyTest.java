package org.gemtrack.survey;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Description;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OccupancyTest {
    private static HotChannelFinder occupancy(Stack stack) {
        LayerHits hits = LayerHits.of(stack.run(0, 1500), Description.blank(Stack.SPACE))
                .values()
                .iterator()
                .next();
        return Occupancy.count(hits, stack.truth().sensor(0).face(), hit -> true);
    }

    @Test
    void hotPixelsAreFoundBeforeAnyTrack() {
        var stack = new Stack(1, 30, 1);
        List<Channel> truth = stack.truth().sensor(0).hot();
        List<Channel> found = occupancy(stack).hotApartFromBeam();
        assertThat(found).hasSameSizeAs(truth);
        for (Channel hot : truth) {
            assertThat(found)
                    .anyMatch(
                            pixel -> Math.hypot(pixel.u() - hot.u(), pixel.v() - hot.v()) < stack.layers[0].pitch.u());
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.1, 1})
    void aBeamSpotIsNotHot(double width) {
        Stack stack = new Stack(1, 30, 1).each(layer -> layer.hot = 0);
        stack.beam = new ParticleGun(1, new Vector2(width, width), Vector2.ZERO, 0);
        assertThat(occupancy(stack).hotApartFromBeam()).isEmpty();
    }
}
