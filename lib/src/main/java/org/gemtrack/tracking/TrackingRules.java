package org.gemtrack.tracking;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.gemtrack.detector.Detector;
import org.gemtrack.finding.FindingRules;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.shape.Line;
import org.gemtrack.stats.Chance;

/**
 * How tracks are made.
 *
 * @param search the one that was asked for
 * @param onlyLayerLines whether the finder is to do no more than find lines with one hit in a layer
 * @param mostWork the bound on a search's work, for each hit
 * @param tails how many times the usual scattering a search allows for
 * @param window how far from a crossing a cluster is sought, in errors
 * @param falseTracks those that the layer search may find in an event of noise; infinite for no test
 */
public record TrackingRules(
        TrackFinder finder,
        SearchMethod search,
        boolean onlyLayerLines,
        int mostTracks,
        double mostWork,
        double tails,
        double window,
        double falseTracks)
        implements Serializable {
    /** The {@code tails} that hold until they are set or learned. */
    public static final double TAILS = 3;

    /** An event that needs more work for each cluster is too crowded to learn from. */
    private static final double LEARNING_WORK = 1_000;

    /** The {@code window} in learning, which is wide enough for errors that are still somewhat wrong. */
    private static final double WINDOW = 8;

    /** What proposes tracks. */
    public enum SearchMethod {
        /** The search through layers where it can serve and the layers have errors of their own, and otherwise the mixture. */
        AUTO,
        /** GEM, for any shape. */
        MIXTURE,
        /** The combinatorial Kalman filter, for lines with one cluster in a layer. */
        LAYERS
    }

    /** Returns the rules for learning a detector. While its errors are still wide, no track would stand out from chance. */
    public static TrackingRules forLearning(int fewest, double tails) {
        TrackFinder finder =
                TrackFinder.of(Line.FIT).resolution(1).minHits(fewest).minLayers(fewest);
        return new TrackingRules(
                finder,
                SearchMethod.LAYERS,
                true,
                Integer.MAX_VALUE,
                LEARNING_WORK,
                tails,
                WINDOW,
                Double.POSITIVE_INFINITY);
    }

    /** Returns these rules with the usual test against chance, for errors that are known. */
    public TrackingRules judgingChance() {
        return new TrackingRules(
                finder, search, onlyLayerLines, mostTracks, mostWork, tails, window, Chance.USUAL_FALSE_TRACKS);
    }

    public TrackingRules with(double otherTails) {
        return new TrackingRules(finder, search, onlyLayerLines, mostTracks, mostWork, otherTails, window, falseTracks);
    }

    public TrackingRules with(TrackFinder other) {
        return new TrackingRules(other, search, onlyLayerLines, mostTracks, mostWork, tails, window, falseTracks);
    }

    /** Returns the rules for a detector that lacks so many of its layers. They never ask for all that are left. */
    TrackingRules without(int lacking, Detector left) {
        int most = Math.max(3, left.tracking().length - 1);
        return lacking == 0 || finder.fewestLayers() <= most
                ? this
                : with(finder.minLayers(most).minHits(Math.max(3, finder.fewestHits() - finder.fewestLayers() + most)));
    }
    /** Returns the search that runs in a detector, which is never {@code AUTO}. */
    public SearchMethod searchIn(Detector detector) {
        if (search != SearchMethod.AUTO || detector.hasStrips()) {
            return detector.hasStrips() ? SearchMethod.LAYERS : search;
        }
        return onlyLayerLines && hasOwnErrors(detector) ? SearchMethod.LAYERS : SearchMethod.MIXTURE;
    }

    /** Tells whether the mixture's one resolution would misstate the errors, so that its lines must be fitted again. */
    static boolean hasOwnErrors(Detector detector) {
        return detector.isPlanar()
                && (detector.scatters() || detector.description().hasResolutions());
    }

    /** Takes whether crossings are wanted. */
    Search newSearch(Detector detector, boolean crosses, IntConsumer progress) {
        if (searchIn(detector) == SearchMethod.MIXTURE) {
            return new MixtureSearch(detector, finder, crosses, progress);
        }
        return Search.throughLayers(
                detector,
                new FindingRules(fewestClusters(detector), tails, falseTracks, mostTracks, mostWork),
                progress);
    }

    /** The search through layers needs three measurements in each view, and a pixel gives at most two. */
    int fewestClusters(Detector detector) {
        long pixels = Arrays.stream(detector.tracking())
                .filter(slot -> detector.coordinates(slot) == 2)
                .count();
        int needed = Math.max(3 * detector.axes().across() - (int) Math.min(3, pixels), finder.fewestLayers());
        return Math.max(finder.fewestHits(), searchIn(detector) == SearchMethod.MIXTURE ? 0 : needed);
    }
}
