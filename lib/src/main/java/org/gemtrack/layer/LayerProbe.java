package org.gemtrack.layer;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gemtrack.detector.Side;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Geometry;

/**
 * Tests each layer with straight tracks that are fitted again without it. All layers go through each step together, an
 * axis at a time, since a loop over only three axes costs more than its work.
 */
public final class LayerProbe {
    private final LayerSurvey survey;
    private final int dimension;
    private final LayerTally[] tallies;

    /** The slot of the layers that were not surveyed. */
    private final int others;

    // By slot: the sums of a regression on depth, and the line without that layer on one axis.
    private final double[] counts, depthSums, depthSquares, sums, products, slopes, offsets;
    private final double[] shares, means, inverses, least;
    private final boolean[] stands, crosses;
    private final int[] nearest;

    /** By axis and slot: where the line without that layer crosses it. */
    private final double[][] places;

    /** The axes across the layers; the second is negative in a 2D view. */
    private final int u, v;

    // By hit, measured from the track's middle.
    private int[] slots = {};
    private double[] depths = {}, distances = {};
    private double[][] residuals = {};
    private final double[] residual;

    LayerProbe(LayerSurvey survey) {
        this.survey = survey;
        dimension = survey.normal.length;
        tallies = new LayerTally[survey.layers.length];
        Arrays.setAll(tallies, slot -> new LayerTally(survey.resolution, survey.window));
        others = tallies.length;

        counts = new double[others + 1];
        depthSums = counts.clone();
        depthSquares = counts.clone();
        sums = counts.clone();
        products = counts.clone();
        slopes = counts.clone();
        offsets = counts.clone();
        shares = counts.clone();
        means = counts.clone();
        inverses = counts.clone();
        least = counts.clone();
        crosses = new boolean[others];
        stands = new boolean[others];
        places = new double[dimension][others];
        int[] across = IntStream.range(0, dimension).filter(survey::isAcross).toArray();
        u = across.length > 0 ? across[0] : 0;
        v = across.length > 1 ? across[1] : -1;
        nearest = new int[others];
        residual = new double[dimension];
    }

    /** Returns the tally of each layer that was surveyed. */
    public SortedMap<Integer, LayerTally> tallies() {
        var byLayer = new TreeMap<Integer, LayerTally>();
        for (int slot = 0; slot < tallies.length; slot++) {
            byLayer.put(survey.layers[slot], tallies[slot]);
        }
        return byLayer;
    }

    /** Probes every layer with an event's straight tracks. */
    public void add(Hits hits, List<Track> tracks) {
        addAndTell(hits, tracks, (layer, u, v, side, tested, passed) -> {});
    }

    /** For gemtrack's own jobs, and no part of the API: its listener's package is not exported. */
    @SuppressWarnings("exports")
    public void addAndTell(Hits hits, List<Track> tracks, Side.Listener listener) {
        index(hits);
        for (Track track : tracks) {
            double middle = measureDepths(hits, track.geometry());
            weighDepths(track);
            for (int axis = 0; axis < dimension; axis++) {
                regress(hits, track, axis, middle);
            }
            tally(hits.size());
            tell(track, middle, listener);
        }
    }

    private void index(Hits hits) {
        if (slots.length < hits.size()) {
            slots = new int[2 * hits.size()];
            depths = new double[slots.length];
            distances = new double[slots.length];
            residuals = new double[dimension][slots.length];
        }
        for (int hit = 0; hit < hits.size(); hit++) {
            int layer = hits.layer(hit);
            boolean inPlace = layer >= 0 && layer < others && survey.layers[layer] == layer;
            int slot = inPlace ? layer : Arrays.binarySearch(survey.layers, layer);
            slots[hit] = slot < 0 ? others : slot;
        }
    }

    /** Returns the depth of the track's middle. */
    private double measureDepths(Hits hits, Geometry line) {
        for (int hit = 0; hit < hits.size(); hit++) {
            depths[hit] = distances[hit] = 0;
        }
        double middle = 0;
        for (int axis = 0; axis < dimension; axis++) {
            double normal = survey.normal[axis], point = line.point(axis);
            middle += normal * point;
            for (int hit = 0; normal != 0 && hit < hits.size(); hit++) {
                depths[hit] += normal * (hits.at(axis, hit) - point);
            }
        }
        return middle;
    }

    /** Leaves NaN for a layer without which the track does not stand. */
    private void weighDepths(Track track) {
        for (int slot = 0; slot <= others; slot++) {
            counts[slot] = depthSums[slot] = depthSquares[slot] = 0;
        }
        int layers = 0;
        double sum = 0, squares = 0;
        for (int k = 0; k < track.size(); k++) {
            int slot = slots[track.hit(k)];
            double depth = depths[track.hit(k)];
            layers += counts[slot]++ == 0 ? 1 : 0;
            depthSums[slot] += depth;
            depthSquares[slot] += depth * depth;
            sum += depth;
            squares += depth * depth;
        }
        for (int slot = 0; slot < others; slot++) {
            double rest = track.size() - counts[slot];
            shares[slot] = 1 / rest;
            means[slot] = (sum - depthSums[slot]) * shares[slot];
            double leverage = squares - depthSquares[slot] - means[slot] * (sum - depthSums[slot]);
            stands[slot] = crosses[slot] = rest >= survey.fewestHits
                    && layers - (counts[slot] > 0 ? 1 : 0) >= survey.fewestLayers
                    && leverage > 1e-9 * squares;
            inverses[slot] = crosses[slot] ? 1 / leverage : Double.NaN;
            least[slot] = survey.window * survey.window;
            nearest[slot] = -1;
        }
    }

    /** Fits one axis without each layer, and measures that layer's hits and edges from the line. */
    private void regress(Hits hits, Track track, int axis, double middle) {
        double point = track.geometry().point(axis), sum = 0, product = 0;
        for (int k = 0; k < track.size(); k++) {
            int hit = track.hit(k);
            double value = hits.at(axis, hit) - point;
            sums[slots[hit]] += value;
            products[slots[hit]] += value * depths[hit];
            sum += value;
            product += value * depths[hit];
        }
        for (int slot = 0; slot < others; slot++) {
            slopes[slot] = (product - products[slot] - means[slot] * (sum - sums[slot])) * inverses[slot];
            offsets[slot] = point + (sum - sums[slot]) * shares[slot] - slopes[slot] * means[slot];
            double at = offsets[slot] + slopes[slot] * (survey.depths[slot] - middle);
            places[axis][slot] = at;
            crosses[slot] &= at > survey.low[slot][axis] && at < survey.high[slot][axis];
            sums[slot] = products[slot] = 0;
        }
        double unit = 1 / survey.resolution[axis];
        for (int hit = 0; hit < hits.size(); hit++) {
            double miss = (hits.at(axis, hit) - offsets[slots[hit]] - slopes[slots[hit]] * depths[hit]) * unit;
            residuals[axis][hit] = miss;
            distances[hit] += miss * miss;
        }
    }

    private void tally(int size) {
        for (int hit = size - 1; hit >= 0; hit--) {
            if (distances[hit] < least[slots[hit]] * (1 - 1e-9)) {
                least[slots[hit]] = distances[hit];
                nearest[slots[hit]] = hit;
            }
        }
        for (int slot = 0; slot < others; slot++) {
            boolean found = nearest[slot] >= 0;
            // Near an edge, residuals are one-sided too. A layer that is not flat has no edges to go by.
            if (found && (crosses[slot] || Double.isNaN(survey.depths[slot]))) {
                for (int axis = 0; axis < dimension; axis++) {
                    residual[axis] = residuals[axis][nearest[slot]];
                }
                tallies[slot].addResidual(residual);
            }
            tallies[slot].probes += crosses[slot] ? 1 : 0;
            tallies[slot].passes += crosses[slot] && found ? 1 : 0;
        }
    }

    private void tell(Track track, double middle, Side.Listener listener) {
        int first = track.hit(0), last = first;
        for (int k = 1; k < track.size(); k++) {
            first = depths[track.hit(k)] < depths[first] ? track.hit(k) : first;
            last = depths[track.hit(k)] > depths[last] ? track.hit(k) : last;
        }
        for (int slot = 0; slot < others; slot++) {
            double depth = survey.depths[slot] - middle;
            if (stands[slot] && !Double.isNaN(depth)) {
                Side side = slot == slots[first] || depth < depths[first]
                        ? Side.BEFORE
                        : slot == slots[last] || depth > depths[last] ? Side.BEYOND : Side.BETWEEN;
                listener.crossed(
                        survey.layers[slot],
                        places[u][slot],
                        v < 0 ? 0 : places[v][slot],
                        side,
                        crosses[slot],
                        nearest[slot] >= 0);
            }
        }
    }
}
