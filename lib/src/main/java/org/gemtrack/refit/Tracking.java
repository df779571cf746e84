package org.gemtrack.refit;

import java.io.Serializable;
import org.gemtrack.fit.TrackFinder;

/**
 * How tracks are made in a detector.
 *
 * @param finder with nothing left to estimate
 * @param mode what finds and fits them
 * @param tails how many times the usual scattering a search allows for
 * @param window how far from a crossing a cluster is sought, in errors
 * @param falseTracks those that the layer search may find in an event of noise; infinite for no test
 */
public record Tracking(TrackFinder finder, Mode mode, int mostTracks, double tails, double window, double falseTracks)
        implements Serializable {
    /** The {@code tails} that hold until they are set or learned. */
    public static final double TAILS = 3;

    /** What finds and fits tracks. */
    public enum Mode {
        /** The finder alone, with its one resolution. */
        GEM,
        /** The finder proposes. Its lines are fitted again with each layer's errors, and keep all their clusters. */
        GEM_AND_REFIT,
        /** The {@link LayerSearch}, for lines with one cluster in a layer. */
        LAYER_SEARCH
    }

    int fewestHits() {
        return finder.fewestHits();
    }

    int fewestLayers() {
        return finder.fewestLayers();
    }
}
