package org.gemtrack.gem.robust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.point;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.Events;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Line;
import org.junit.jupiter.api.Test;

/** The track is always the row of hits at y = 500, in a detector of side 1,000. */
class BackgroundTest {
    private static final double TRACK_Y = 500;

    private static Hits row(double y) {
        return along(21, t -> point(200 + 600 * t, y));
    }

    /** Returns hits that are uniform in x, and within some distance of the track in y. */
    private static Hits strip(int count, double halfWidth) {
        var random = new SplittableRandom(1);
        return along(count, t -> point(random.nextDouble(1000), TRACK_Y + random.nextDouble(-halfWidth, halfWidth)));
    }

    private static Hits inLayers(Hits hits) {
        return hits.withLayers(IntStream.range(0, hits.size())
                .map(hit -> (int) Math.round(hits.at(0, hit) / 30))
                .toArray());
    }

    /** Returns the density under the track. Hits at a whole y are on candidates if that is asked for. */
    private static double density(Hits hits, boolean rowsAreCandidates) {
        Event event = Events.of(hits, 1);
        var track = new Component(Line.FIT, event);
        var states = new int[event.size];
        int free = 0;
        for (int hit = 0; hit < event.size; hit++) {
            double y = event.axes[1][hit];
            if (y == TRACK_Y) {
                track.add(hit, 1, 0);
            }
            boolean onCandidate = y == TRACK_Y || (rowsAreCandidates && y == Math.rint(y));
            states[hit] = onCandidate ? Background.ON_CANDIDATE : Background.FREE;
            free += onCandidate ? 0 : 1;
        }
        track.fit();
        var background = new Background(event, new Neighbours(event));
        background.estimate(track, states, free, event.size - track.size - free);
        return background.density;
    }

    @Test
    void uniformNoiseGivesItsOwnDensity() {
        assertThat(density(join(row(TRACK_Y), strip(5000, 500)), false)).isCloseTo(5e-3, withinPercentage(15));
    }

    @Test
    void aDenseStripAroundTheTrackGivesItsDensityAndNotTheEventsMean() {
        Hits hits = join(row(TRACK_Y), strip(1000, 500), strip(2000, 20));
        assertThat(density(hits, false)).isCloseTo(1e-3 + 2000 / (1000 * 40.0), withinPercentage(20));
    }

    @Test
    void inLayersOneHitBesideEachOfTheTracksIsSpreadOverTheReachOfCrossTalk() {
        Hits hits = join(row(TRACK_Y), row(TRACK_Y + 5), strip(10, 500));
        // The road takes four resolutions on each side.
        assertThat(density(hits, false)).isGreaterThan(21 / (600 * 2 * (8.0 - 4)));
        assertThat(density(inLayers(hits), false)).isCloseTo(21 / (600 * 2 * (15.0 - 4)), withinPercentage(25));
    }

    @Test
    void candidatesBesideATrackAreNoiseOnlyIfFreeHitsLieAmongThem() {
        Hits bundle = join(row(TRACK_Y - 6), row(TRACK_Y), row(TRACK_Y + 6));
        double ofBundle = 42 / (600 * 12.0);
        assertThat(density(join(bundle, strip(2, 8)), true)).isLessThan(ofBundle / 5);
        assertThat(density(join(bundle, strip(40, 8)), true)).isGreaterThan(ofBundle);
    }
}
