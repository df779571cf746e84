package org.gemtrack.gem.paper;

import java.util.List;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Rules;

/**
 * The paper's Algorithm 5, and its removal of duplicates. It reads each hit's squared distance from a fitted plain
 * mixture's densities.
 */
final class Cleaning {
    /** More would merge close tracks, and fewer would keep two fits of one. */
    private static final double COINCIDENT_WIDTHS = 3;

    private Cleaning() {}

    static void clean(PlainMixture mixture, Rules rules) {
        List<Component> components = mixture.components;
        if (rules.removeDegenerate) {
            components.removeIf(component -> nearestHits(mixture, component) < rules.minHits);
        }
        for (int c = components.size() - 1; rules.removeDuplicates && c > 0; c--) {
            for (int earlier = 0; earlier < c; earlier++) {
                if (coincide(components.get(c), components.get(earlier))) {
                    merge(components.remove(c), components.get(earlier));
                    break;
                }
            }
        }
    }

    private static int nearestHits(PlainMixture mixture, Component component) {
        int count = 0;
        for (int hit = 0; hit < component.size; hit++) {
            count += component.densities[hit] <= mixture.nearest[hit] ? 1 : 0;
        }
        return count;
    }

    /** Two shapes coincide when each passes within a few widths of the other's hits, on average. */
    private static boolean coincide(Component a, Component b) {
        double limit = COINCIDENT_WIDTHS * COINCIDENT_WIDTHS * Math.max(1, Math.max(a.variance, b.variance));
        return meanSquare(a, b) < limit && meanSquare(b, a) < limit;
    }

    private static double meanSquare(Component hitsOf, Component shape) {
        double sum = 0;
        for (int hit = 0; hit < hitsOf.size; hit++) {
            sum += hitsOf.weights[hit] * shape.densities[hit];
        }
        return sum / hitsOf.totalWeight();
    }

    private static void merge(Component duplicate, Component kept) {
        for (int hit = 0; hit < kept.size; hit++) {
            kept.weights[hit] += duplicate.weights[hit];
        }
    }
}
