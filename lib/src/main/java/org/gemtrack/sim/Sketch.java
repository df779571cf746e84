package org.gemtrack.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Geometry;

/** An event in the making. */
final class Sketch {
    static final int NOISE = -1;

    private final int dimension;
    private final List<double[]> hits = new ArrayList<>();
    private final List<TrueTrack> tracks = new ArrayList<>();

    Sketch(int dimension) {
        this.dimension = dimension;
    }

    /** Adds a particle, and returns the label for its hits. */
    int track(String shape, Geometry geometry) {
        tracks.add(new TrueTrack(shape, geometry));
        return tracks.size() - 1;
    }

    void hit(double[] place, int label) {
        hit(place, label, 0, 0);
    }

    void hit(double[] place, int label, int layer, double energy) {
        double[] hit = Arrays.copyOf(place, dimension + 3);
        hit[dimension] = label;
        hit[dimension + 1] = layer;
        hit[dimension + 2] = energy;
        hits.add(hit);
    }

    int size() {
        return hits.size();
    }

    /** Shuffles the hits, so that their order gives nothing away. */
    SimulatedEvent finish(RandomGenerator random, boolean layers, boolean energies) {
        for (int i = hits.size() - 1; i > 0; i--) {
            Collections.swap(hits, i, random.nextInt(i + 1));
        }
        var axes = new double[dimension][];
        Arrays.setAll(axes, this::column);
        Hits made = Hits.of(axes);
        made = layers ? made.withLayers(whole(dimension + 1)) : made;
        made = energies ? made.withEnergies(column(dimension + 2)) : made;
        return new SimulatedEvent(made, whole(dimension), tracks);
    }

    private double[] column(int index) {
        var column = new double[hits.size()];
        Arrays.setAll(column, hit -> hits.get(hit)[index]);
        return column;
    }

    private int[] whole(int index) {
        var column = new int[hits.size()];
        Arrays.setAll(column, hit -> (int) hits.get(hit)[index]);
        return column;
    }
}
