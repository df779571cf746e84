package org.gemtrack.gem.robust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.groups;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.smear;

import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.Fixtures;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.fit.Workspace;
import org.gemtrack.gem.Events;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Line;
import org.gemtrack.sim.FreeTracks;
import org.gemtrack.sim.Scenario;
import org.junit.jupiter.api.Test;

class RobustSearchTest {
    private static final TrackFinder FINDER =
            TrackFinder.of(Line.FIT).resolution(0.1).minHits(8);

    private static Hits row(int count, double y) {
        return smear(along(count, t -> point(30 * t, y)), 0.1, count);
    }

    private static List<Integer> range(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }

    @Test
    void aLoneTrackWithAStrayNeedsNoMixture() {
        Result result = FINDER.find(join(row(20, 0), Hits.of(new double[] {15}, new double[] {4})));
        assertThat(groups(result)).containsExactly(range(0, 20));
        assertThat(result.gemCalls()).isZero();
    }

    @Test
    void theCapOnTracksKeepsTheBetterOfThoseFoundAndSaysSo() {
        Result result = FINDER.maxTracks(1).find(join(row(12, 0), row(40, 20)));
        assertThat(groups(result)).containsExactly(range(12, 52));
        assertThat(result.status()).isEqualTo(Status.TRACK_LIMIT);
    }

    @Test
    void theBoundOnWorkEndsTheSearchAndSaysSo() {
        Result result = FINDER.maxWork(1).find(Events.uniform(300, 2, 100));
        assertThat(result.status()).isEqualTo(Status.TRACK_LIMIT);
    }

    @Test
    void tracksOfAnEventThatNeedsATreeAreAllFound() {
        Scenario crowded = FreeTracks.of(2, 0.1, "line").tracks(60, 60).noise(0.1);
        assertThat(Fixtures.perfect(FINDER, crowded, 3)).isOne();
    }

    @Test
    void aResultDoesNotDependOnTheEventBefore() {
        Workspace workspace = FINDER.workspace();
        workspace.find(FreeTracks.of(2, 0.1, "line").tracks(30, 30).event(1, 0).hits());
        assertThat(groups(workspace.find(join(row(12, 0), row(40, 20))))).containsOnly(range(0, 12), range(12, 52));
    }
}
