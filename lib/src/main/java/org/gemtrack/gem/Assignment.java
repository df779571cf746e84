package org.gemtrack.gem;

import java.util.Arrays;
import java.util.List;

/** Turns a mixture into tracks: gives each hit to the component that explains it best, and fits each one last time. */
public final class Assignment {
    private final Event event;
    private final Component[] owner;
    private final double[] best;
    private final double[] cost;
    private final int[] won;

    public Assignment(Event event) {
        this.event = event;
        owner = new Component[event.capacity];
        best = new double[event.capacity];
        cost = new double[event.capacity];
        won = new int[event.capacity];
    }

    /**
     * Adds the live components that win enough hits to the tracks. A hit stays noise unless one is denser there.
     *
     * @param byLength whether a long track has the better claim to a contested hit, rather than a dense one
     */
    public void assign(List<Component> components, double noise, boolean byLength, List<Component> tracks) {
        do {
            award(components, noise, byLength);
        } while (dropTooShort(components));
        for (int c = 0; c < components.size(); c++) {
            Component component = components.get(c);
            if (component.live) {
                component.take(won, collect(component));
                if (component.fit()) {
                    tracks.add(component);
                }
            }
        }
    }

    private void award(List<Component> components, double noise, boolean byLength) {
        Arrays.fill(owner, 0, event.size, null);
        Arrays.fill(best, 0, event.size, 0);
        for (int c = 0; c < components.size(); c++) {
            Component component = components.get(c);
            for (int k = 0; component.live && k < component.size; k++) {
                int hit = component.hits[k];
                double claim = component.densities[k] * (byLength ? component.volume * component.yield : 1);
                if (component.densities[k] > noise && claim > best[hit]) {
                    best[hit] = claim;
                    cost[hit] = -component.densities[k];
                    owner[hit] = component;
                }
            }
        }
    }

    /** Drops only the shortest, since its hits may be what the others lack. */
    private boolean dropTooShort(List<Component> components) {
        int shortest = -1, fewest = Integer.MAX_VALUE;
        for (int c = 0; c < components.size(); c++) {
            if (components.get(c).live) {
                int count = collect(components.get(c));
                if (count < fewest && !event.layers.allow(won, count)) {
                    shortest = c;
                    fewest = count;
                }
            }
        }
        if (shortest >= 0) {
            components.get(shortest).live = false;
        }
        return shortest >= 0;
    }

    private int collect(Component component) {
        int count = 0;
        for (int k = 0; k < component.size; k++) {
            if (owner[component.hits[k]] == component) {
                won[count++] = component.hits[k];
            }
        }
        return component.filled ? count : event.layers.thin(won, count, cost);
    }
}
