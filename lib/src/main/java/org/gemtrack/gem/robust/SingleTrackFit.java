package org.gemtrack.gem.robust;

import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.TrackLength;
import org.gemtrack.shape.Curve;

/** Most events hold one track. This fits one, and is done if it explains every hit but a stray or two. */
final class SingleTrackFit {
    /** Each stray costs a refit. More would spare more events the search, and delay the others. */
    private static final int MOST_STRAYS = 2;

    /** The hits beyond a seed that must remain once strays are dropped. With fewer, chance passes more often. */
    private static final int CONFIRMING_HITS = 3;

    /** The widest gap is compared with the mean of the others, which takes at least two. */
    private static final int FEWEST_FOR_GAPS = 4;

    /** Of n random gaps, the widest exceeds ln n + 5 mean gaps about once in e⁵, or 150, tracks. */
    private static final double GAP_MARGIN = 5;

    private final Rules rules;
    private final Event event;
    private final double[] distance;

    SingleTrackFit(Rules rules, Event event) {
        this.rules = rules;
        this.event = event;
        distance = new double[event.capacity];
    }

    /** Tries an empty component, which on success is fitted to the track's hits. */
    boolean explains(Component component) {
        if (!(component.model instanceof Curve curve)) {
            return false;
        }
        // The strays must be too few for a track of their own, and the track too long to be chance.
        int fewest =
                Math.max(event.size - Math.min(MOST_STRAYS, rules.minHits - 1), component.seedSize + CONFIRMING_HITS);
        if (fewest < event.size && event.layers.most(event.all, event.size) < fewest) {
            return false;
        }
        component.take(event.all, event.size);
        while (component.fit()) {
            int worst = 0;
            for (int k = 0; k < component.size; k++) {
                distance[component.hits[k]] = curve.distanceSquared(component.hits[k]);
                worst = distance[component.hits[k]] > distance[component.hits[worst]] ? k : worst;
            }
            int size = component.size;
            if (distance[component.hits[worst]] > Road.gate(curve)) {
                component.hits[worst] = component.hits[--component.size];
            } else {
                component.size = event.layers.thin(component.hits, size, distance);
            }
            if (component.size == size) {
                // With one hit in each, it crosses as many layers as it has hits.
                boolean enough = rules.oneHitPerLayer
                        ? size >= Math.max(rules.minHits, rules.minLayers)
                        : event.layers.allow(component.hits, size);
                return enough && isContinuous(curve, component);
            }
            if (component.size < fewest) {
                return false;
            }
        }
        return false;
    }

    /** Any one far-off hit lies on a line with a blob, so the length must not hang on the outermost. */
    private boolean isContinuous(Curve curve, Component component) {
        int size = component.size;
        if (event.layered || size < FEWEST_FOR_GAPS) {
            return TrackLength.span(curve, component.hits, size) >= TrackLength.SHORTEST;
        }
        for (int k = 0; k < size; k++) {
            distance[component.hits[k]] = curve.position(component.hits[k]);
        }
        event.sorter.sort(component.hits, 0, size, distance);
        double span = distance[component.hits[size - 1]] - distance[component.hits[0]];
        double widestGap = 0;
        for (int k = 1; k < size; k++) {
            widestGap = Math.max(widestGap, distance[component.hits[k]] - distance[component.hits[k - 1]]);
        }
        return span >= TrackLength.SHORTEST
                && widestGap < (span - widestGap) / (size - 2) * (GAP_MARGIN + Math.log(size));
    }
}
