package org.gemtrack.hits;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The hits of one event: an array of coordinates for each axis, and optionally a layer and an energy for each hit.
 * Immutable.
 *
 * <p>A hit with a NaN or infinite coordinate keeps its index and takes no part in a fit.
 */
public final class Hits implements Serializable {
    private static final long serialVersionUID = 1;

    private final double[][] axes;
    private final int @Nullable [] layers;
    private final double @Nullable [] energies;

    private Hits(double[][] axes, int @Nullable [] layers, double @Nullable [] energies) {
        this.axes = axes;
        this.layers = layers;
        this.energies = energies;
    }

    /** Copies the coordinates, given as an array for each axis: {@code Hits.of(x, y, z)}. */
    public static Hits of(double[]... axes) {
        if (axes.length == 0) {
            throw new IllegalArgumentException("hits need at least one axis");
        }
        var copy = new double[axes.length][];
        for (int axis = 0; axis < axes.length; axis++) {
            requireLength("coordinates", axes[axis].length, axes[0].length);
            copy[axis] = axes[axis].clone();
        }
        return new Hits(copy, null, null);
    }

    /** Returns these hits with the detector layer of each. */
    public Hits withLayers(int[] layers) {
        requireLength("layers", layers.length, size());
        return new Hits(axes, layers.clone(), energies);
    }

    /** Returns these hits with the energy of each, in any unit. */
    public Hits withEnergies(double[] energies) {
        requireLength("energies", energies.length, size());
        return new Hits(axes, layers, energies.clone());
    }

    public int size() {
        return axes[0].length;
    }

    public int dimension() {
        return axes.length;
    }

    public double at(int axis, int hit) {
        return axes[axis][hit];
    }

    /** Tells whether every coordinate of a hit is a finite number. */
    public boolean isFinite(int hit) {
        for (double[] axis : axes) {
            if (!Double.isFinite(axis[hit])) {
                return false;
            }
        }
        return true;
    }

    public boolean hasLayers() {
        return layers != null;
    }

    public int layer(int hit) {
        if (layers == null) {
            throw new IllegalStateException("these hits have no layers");
        }
        return layers[hit];
    }

    public boolean hasEnergies() {
        return energies != null;
    }

    public double energy(int hit) {
        if (energies == null) {
            throw new IllegalStateException("these hits have no energies");
        }
        return energies[hit];
    }

    private static void requireLength(String what, int length, int hits) {
        if (length != hits) {
            throw new IllegalArgumentException(length + " " + what + " were given for " + hits + " hits");
        }
    }
}
