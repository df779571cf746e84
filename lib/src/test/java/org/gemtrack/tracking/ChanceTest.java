package org.gemtrack.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gemtrack.fit.Track;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.TrackingRules.SearchMethod;
import org.junit.jupiter.api.Test;

class ChanceTest {
    private static final int EVENTS = 600;

    @Test
    void noiseGivesAboutAsManyTracksAsTheirSignificancePromises() {
        // Small sensors, so that chance lines up some hits in most events.
        Stack stack = Telescopes.of(0, 10).each(layer -> layer.half = new Vector2(1, 1));
        Tracker tracker = Telescopes.tracker(stack, SearchMethod.LAYERS, 20_000, Double.POSITIVE_INFINITY);
        List<Track> tracks = stack.fire(EVENTS).stream()
                .flatMap(shot -> Telescopes.track(tracker, shot).tracks().stream())
                .toList();
        assertThat(tracks).as("without the test, noise must give tracks").hasSizeGreaterThan(EVENTS);
        for (double promised : new double[] {1, 0.3, 0.1, 0.03}) {
            // Markov's inequality errs on the safe side, but a test that is far too strict would lose real tracks.
            double mean = promised * EVENTS;

            assertThat(tracks)
                    .filteredOn(track -> track.significance() >= -Math.log10(promised))
                    .hasSizeBetween((int) (mean / 20), (int) (mean + 3 * Math.sqrt(mean)));
        }
    }
}
