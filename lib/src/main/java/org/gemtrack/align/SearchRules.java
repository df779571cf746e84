package org.gemtrack.align;

import java.util.List;
import java.util.function.IntFunction;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.trackfit.Trajectory;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;

/**
 * What a detector's tracks are searched with.
 *
 * @param fewestLayers the fewest sensors that make a track
 * @param tails how many times the usual scattering is allowed for
 */
public record SearchRules(int fewestLayers, double tails) {
    /** So many points make a track, however many layers there are. */
    private static final int MOST_POINTS = 10;

    /** The share of all tracks that may be fakes. */
    private static final double RARE = 0.005;

    /** A hole must stay possible in a sensor that has shown none. */
    private static final double MOST_EFFICIENT = 0.995;

    /**
     * Asks for just over half of a whole track's sensors, so that no particle gives two, or for more if chance gives that many. It never asks for all,
     * since no layer could then be tested. The search cuts the remaining fakes on their likelihood.
     */
    static SearchRules of(Setup learned, AlignmentSample sample) {
        Detector detector = learned.detector();
        double tails = learned.rules().tails();
        int most = (int) (MOST_POINTS * detector.sensorsPerPoint());
        IntFunction<Setup> needing =
                fewest -> learned.with(TrackingRules.forLearning(fewest, tails).judgingChance());
        List<TrackedEvent> tracked =
                sample.track(needing.apply(Math.max(3, Math.min(detector.tracking().length / 4, most / 2))));
        int typical = (int) Quantiles.of(
                tracked.stream().flatMap(TrackedEvent::trajectories).mapToDouble(Trajectory::size), 0.75);

        int fewest = Math.max(3, Math.min(typical / 2 + 1, most));
        while (fewest + 1 < typical
                && chanceShare(needing.apply(fewest), tracked.subList(0, (tracked.size() + 1) / 2)) > RARE) {
            fewest++;
        }
        return new SearchRules(fewest, tails);
    }

    /** Returns the tracks that chance gives, over those of some real events. */
    private static double chanceShare(Setup setup, List<TrackedEvent> events) {
        return (double) Tracker.byChance(
                        setup, events.stream().map(TrackedEvent::readout).toList())
                / TrackedEvent.tracks(events);
    }

    /** Returns the efficiency that the search is to assume of a slot: the share with a cluster there, of the tracks that do not need one. */
    static double efficiency(List<TrackedEvent> events, int slot, int fewest) {
        // One track's worth of the usual efficiency stands in where nothing is tested.
        double tests = 1, passes = Description.USUAL_EFFICIENCY;
        for (TrackedEvent event : events) {
            for (Trajectory track : event.trajectories().toList()) {
                int own = track.clusterIn(event.clusters(), slot) < 0 ? 0 : 1;
                boolean tested =
                        track.size() - own >= fewest && track.predictions()[slot].isInside(event.detector(), slot, 0);
                tests += tested ? 1 : 0;
                passes += tested ? own : 0;
            }
        }
        return Math.min(MOST_EFFICIENT, passes / tests);
    }
}
