package org.gemtrack.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.groups;

import java.util.List;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Track;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.tracking.TrackingRules.SearchMethod;
import org.junit.jupiter.api.Test;

class TrackerTest {
    @Test
    void theMixturesTracksAreRefittedWithTheirScattering() {
        // The kinks move a track by several times the pixels' error, which a straight line's χ² would show.
        Stack stack = Telescopes.of(1, 0).each(layer -> layer.scattering = 1e-3);
        Tracker tracker = Telescopes.tracker(stack, SearchMethod.MIXTURE);
        List<Track> tracks = stack.fire(300).stream()
                .flatMap(shot -> Telescopes.track(tracker, shot).tracks().stream())
                .toList();
        assertThat(tracks).hasSizeGreaterThan(250);
        assertThat(tracks.stream()
                        .mapToDouble(track -> track.chi2() / track.ndf())
                        .average()
                        .orElseThrow())
                .isCloseTo(1, within(0.1));
    }

    @Test
    void bothSearchesGiveTheTrueTracksOfCleanEventsWithTheSameFit() {
        Stack stack = Telescopes.of(2, 0);
        Tracker mixture = Telescopes.tracker(stack, SearchMethod.MIXTURE),
                layers = Telescopes.tracker(stack, SearchMethod.LAYERS);
        for (Rig.Shot shot : stack.fire(30)) {
            Result one = Telescopes.track(mixture, shot), other = Telescopes.track(layers, shot);
            assertThat(groups(one)).isEqualTo(groups(other)).isEqualTo(Telescopes.truth(shot));
            // Each fit is made linear about its own search's estimate of the track.
            assertThat(chi2s(one)).containsExactly(chi2s(other), within(1e-5));
        }
    }

    private static double[] chi2s(Result result) {
        return result.tracks().stream().mapToDouble(Track::chi2).sorted().toArray();
    }
}
