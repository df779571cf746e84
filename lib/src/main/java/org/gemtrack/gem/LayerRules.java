package org.gemtrack.gem;

import java.util.Arrays;

/** What a track must satisfy: enough hits, enough layers and, optionally, one hit in each. */
public final class LayerRules {
    /** Layers numbered below this need no renumbering, which costs a sort. More costs only memory. */
    private static final int DIRECT_LAYERS = 256;

    private final Rules rules;
    private final Event event;

    /** Each hit's layer, renumbered from zero. */
    private final int[] slot;

    /** For each layer, a hit that has been seen in it; -1 between uses. */
    private final int[] seen;

    private final int[] sorted;

    LayerRules(Rules rules, Event event) {
        this.rules = rules;
        this.event = event;
        slot = new int[event.capacity];
        sorted = new int[event.capacity];
        seen = new int[Math.max(DIRECT_LAYERS, event.capacity)];
        Arrays.fill(seen, -1);
    }

    void load() {
        boolean small = true;
        for (int i = 0; event.layered && i < event.size; i++) {
            slot[i] = event.layer[i];
            small &= slot[i] >= 0 && slot[i] < seen.length;
        }
        if (!small) {
            renumber();
        }
    }

    /** A binary search finds the same place for each hit of a layer. */
    private void renumber() {
        System.arraycopy(event.layer, 0, sorted, 0, event.size);
        Arrays.sort(sorted, 0, event.size);
        for (int i = 0; i < event.size; i++) {
            slot[i] = Arrays.binarySearch(sorted, 0, event.size, event.layer[i]);
        }
    }

    /** Tells whether these hits are enough for a track. */
    public boolean allow(int[] hits, int count) {
        return count >= rules.minHits && (rules.minLayers <= 1 || count(hits, count) >= rules.minLayers);
    }

    /** Returns the most of these hits that one track can take. */
    public int most(int[] hits, int count) {
        return rules.oneHitPerLayer ? count(hits, count) : count;
    }

    /** Returns the number of layers that some hits are in. */
    public int count(int[] hits, int count) {
        int layers = 0;
        for (int k = 0; k < count; k++) {
            layers += seen[slot[hits[k]]] < 0 ? 1 : 0;
            seen[slot[hits[k]]] = hits[k];
        }
        for (int k = 0; k < count; k++) {
            seen[slot[hits[k]]] = -1;
        }
        return layers;
    }

    /** If a track takes one hit a layer, keeps the one of least {@code cost[hit]} in each. Returns how many remain. */
    public int thin(int[] hits, int count, double[] cost) {
        if (!rules.oneHitPerLayer) {
            return count;
        }
        for (int k = 0; k < count; k++) {
            int rival = seen[slot[hits[k]]];
            if (rival < 0 || cost[hits[k]] < cost[rival]) {
                seen[slot[hits[k]]] = hits[k];
            }
        }
        int kept = 0;
        for (int k = 0; k < count; k++) {
            int hit = hits[k];
            if (seen[slot[hit]] == hit) {
                seen[slot[hit]] = -1;
                hits[kept++] = hit;
            }
        }
        return kept;
    }
}
