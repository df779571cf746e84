package org.gemtrack.mip;

/** How a signal grows with its path through a layer. */
public enum PathCorrection {
    /** As L (1 + ξ ln L), since the Landau's mode grows faster than the path. */
    LANDAU,
    /** As L, which is 1 / cos θ. */
    COSINE,
    /** Not at all. */
    NONE;

    /**
     * Returns the signal over that at normal incidence.
     *
     * @param path L, the path in thicknesses
     * @param xi the Landau's width over its mode, at normal incidence
     */
    public double growth(double path, double xi) {
        return switch (this) {
            case LANDAU -> path * (1 + xi * Math.log(path));
            case COSINE -> path;
            case NONE -> 1;
        };
    }

    /** Returns ξ for a layer so many times as thick as one whose ξ is known. The width grows only as the thickness. */
    public static double xi(double known, double thicknesses) {
        return known * thicknesses / LANDAU.growth(thicknesses, known);
    }
}
