package org.gemtrack.gem;

import java.util.Arrays;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Model;
import org.gemtrack.shape.Shape;

/** One shape of a mixture, with the hits that it may explain. */
public final class Component {
    /** Room for a short track. The arrays double when full, so this trades only memory for copying. */
    private static final int FIRST_CAPACITY = 16;

    public final Shape shape;
    public final Model model;

    /** How many hits it takes to determine the shape. */
    public final int seedSize;

    /** Whether the shape fills a volume, as a shower does, so that tracks can run through it. */
    public final boolean filled;

    public int size;
    public int[] hits = new int[FIRST_CAPACITY];

    /** The probability that each hit is this component's. */
    public double[] weights = new double[FIRST_CAPACITY];

    /** The hits that this component expects in a unit volume, at each of its hits. */
    public double[] densities = new double[FIRST_CAPACITY];

    /** The number of hits that it expects in all. */
    public double yield;

    /** The volume over which it spreads them. */
    public double volume;

    /** Its hits' mean squared distance, where the width is free. */
    public double variance;

    /** Minus log10 of the number of such tracks that noise would give. */
    public double significance = Double.NaN;

    /** The sum of its weights when it joined the mixture. */
    public double explained;

    /** Whether it is part of the mixture. */
    public boolean live;

    /** Whether every shape has had its chance to replace it. */
    public boolean revised;

    public Component(Shape shape, Event event) {
        this.shape = shape;
        model = shape.model(event.points);
        seedSize = (model.parameters() + model.codimension() - 1) / model.codimension();
        filled = model.codimension() == event.dimension;
    }

    public void add(int hit, double weight, double density) {
        if (size == hits.length) {
            hits = Arrays.copyOf(hits, 2 * size);
            weights = Arrays.copyOf(weights, 2 * size);
            densities = Arrays.copyOf(densities, 2 * size);
        }
        hits[size] = hit;
        weights[size] = weight;
        densities[size++] = density;
    }

    /** Takes these hits, with unit weights, in place of its own. */
    public void take(int[] others, int count) {
        size = 0;
        for (int k = 0; k < count; k++) {
            add(others[k], 1, 0);
        }
    }

    public boolean fit() {
        return size >= seedSize && model.fit(hits, weights, size);
    }

    public double totalWeight() {
        double sum = 0;
        for (int k = 0; k < size; k++) {
            sum += weights[k];
        }
        return sum;
    }

    public int ndf() {
        return size * model.codimension() - model.parameters();
    }

    /** Returns the sum of its hits' squared distances, whatever their weights. */
    public double chi2() {
        double sum = 0;
        for (int k = 0; k < size; k++) {
            sum += model.distanceSquared(hits[k]);
        }
        return sum;
    }

    /**
     * Returns the Occam factor, from which BIC derives: a shape can be put through any few hits, so each of those earns
     * nothing for being in its road, and each parameter is known the better the more hits there are.
     */
    public double penalty(double eventVolume) {
        return seedSize * Math.log(Math.max(1, eventVolume / volume))
                + model.parameters() * Math.log(Math.max(1, this.yield)) / 2;
    }

    /** Measures the shape, just after a fit to its hits with unit weights. */
    Fitted measure(Event event) {
        Geometry geometry = model.measure(hits, size);

        int ndf = filled ? 0 : ndf();
        return new Fitted(shape.label(), event.inputIndices(hits, size), size, geometry, chi2(), ndf, significance);
    }
}
