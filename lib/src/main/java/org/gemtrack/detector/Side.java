package org.gemtrack.detector;

/** Where a layer is, from the hits that a track has in the other layers. Depth grows along the layers' normal. */
public enum Side {
    BEFORE,
    BETWEEN,
    BEYOND;

    /** Is told of each layer that a track crosses and does not need. The released {@code LayerProbe} takes one. */
    public interface Listener {
        /** Takes the place on the layer, whether a hit was to be expected there, and whether there is one. */
        void crossed(int layer, double u, double v, Side side, boolean tested, boolean passed);
    }
}
