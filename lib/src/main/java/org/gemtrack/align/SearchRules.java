package org.gemtrack.align;

import java.util.List;
import org.gemtrack.align.fine.ClusteredEvents;
import org.gemtrack.detector.Detector;
import org.gemtrack.tracking.TrackingRules;

/**
 * What a detector's tracks are searched with.
 *
 * @param fewestLayers the fewest layers that make a track
 * @param tails how many times the usual scattering is allowed for
 */
public record SearchRules(int fewestLayers, double tails) {
    private static final int MOST_LAYERS = 10;

    /** The share of all tracks that may be fakes. */
    private static final double RARE = 0.005;

    /** Tails are doubled, up to a limit, while that adds this share to the tracks of typical length. */
    private static final double GAIN = 0.003, WIDEST_TAILS = 24;
    /** A strip of noise falls on a wide road far more often than a pixel does, and lengthens tracks too. */
    private static final double GAIN_OF_STRIPS = 0.03;

    /** Asks for just over half of a typical track's layers, or more if chance gives that many. It never asks for all, since no layer could then be tested. The search cuts the remaining fakes on their likelihood. */
    static SearchRules of(Detector detector, ClusteredEvents all) {

        int most = MOST_LAYERS * (detector.hasStrips() ? 2 : 1),
                least = Math.max(3, Math.min(detector.tracking().length / 4, most / 2));
        int enough = enough(detector);
        List<ClusteredEvents.Found> tracks = all.tracks(detector, TrackingRules.TAILS, least, enough);
        ClusteredEvents events =
                tracks.size() < enough ? all : all.first(tracks.get(enough - 1).index() + 1);
        ClusteredEvents mixed = events.mixed(detector.size(), detector.size());
        int typical = ClusteredEvents.typical(tracks);
        var rules = new SearchRules(Math.max(3, Math.min(typical / 2 + 1, most)), TrackingRules.TAILS);
        while (rules.fewestLayers + 1 < typical && rules.chance(detector, events, mixed) > RARE) {
            rules = new SearchRules(rules.fewestLayers + 1, rules.tails);
        }
        return detector.scatters() ? rules.widened(detector, events, typical) : rules;
    }

    /** Returns how many tracks show a detector well enough. Long ones say more, and cost far more. */
    static int enough(Detector detector) {
        return 32_000 / Math.max(8, detector.size());
    }

    /** Wide tails find slow particles, but they also splice two particles that each have half of the layers. */
    private SearchRules widened(Detector detector, ClusteredEvents events, int typical) {
        ClusteredEvents halves = events.mixed(detector.size(), 2);
        int spliced = Math.max(typical - 1, (detector.size() + 1) / 2 + 1);
        double found = count(detector, events, typical),
                allowed = Math.max(RARE * found, 1.5 * count(detector, halves, spliced));
        SearchRules rules = this;
        while (rules.tails < WIDEST_TAILS) {
            var wider = new SearchRules(fewestLayers, 2 * rules.tails);
            double more = wider.count(detector, events, typical);
            if (more <= (1 + (detector.hasStrips() ? GAIN_OF_STRIPS : GAIN)) * found
                    || wider.count(detector, halves, spliced) > allowed) {
                break;
            }
            rules = wider;
            found = more;
        }
        return rules;
    }

    private double chance(Detector detector, ClusteredEvents events, ClusteredEvents mixed) {
        return count(detector, mixed, 0) / count(detector, events, 0);
    }

    private double count(Detector detector, ClusteredEvents events, int length) {
        return (double) events.tracks(detector, tails, fewestLayers, Integer.MAX_VALUE).stream()
                .filter(track -> track.clusters().length >= length)
                .count();
    }
}
