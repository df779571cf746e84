package org.gemtrack.gem.robust;

import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;

/**
 * Finds the hits near a place, so that work on one track does not grow with the event. A k-d tree, which unlike a grid
 * suits any dimension and any clumping. A small event is a single leaf.
 */
final class Neighbours {
    /** Up to this size, looking at every hit is faster than building a tree. */
    static final int SMALL_EVENT = 400;

    /** Larger leaves mean more distances to compute, and smaller ones more nodes to build and visit. */
    private static final int LEAF = 64;

    /** A node's widest axis is judged from about this many hits: a wrong choice only slows queries. */
    private static final int AXIS_SAMPLE = 32;

    /** The hits found by the last query. */
    final int[] found;

    private final Event event;
    private final int[] order;

    // A node covers a range of `order`, and is stored at the index where it splits that range.
    private final int[] splitAxis;
    private final double[] splitValue;

    private final double[] distances, squares;
    private final double[] place;

    /** The hits' coordinates in the tree's order, so that a leaf lies together in memory. */
    private final double[][] packed;

    /** Their number. */
    int count;

    private int leaf;
    private boolean indexed;

    Neighbours(Event event) {
        this.event = event;
        found = new int[event.capacity];
        order = new int[event.capacity];
        splitAxis = new int[event.capacity];
        splitValue = new double[event.capacity];
        distances = new double[event.capacity];
        squares = new double[event.capacity];
        place = new double[event.dimension];
        packed = new double[event.dimension][event.capacity];
    }

    /** Forgets the last event. The tree is built when it is first needed. */
    void clear() {
        indexed = false;
    }

    private void index() {
        if (indexed) {
            return;
        }
        indexed = true;
        System.arraycopy(event.all, 0, order, 0, event.size);
        leaf = event.size <= SMALL_EVENT ? SMALL_EVENT : LEAF;
        split(0, event.size);
        for (int a = 0; a < event.dimension; a++) {
            for (int i = 0; i < event.size; i++) {
                packed[a][i] = event.axes[a][order[i]];
            }
        }
    }

    /** Sets the squared distances of a leaf's hits. An axis at a time, the compiler takes several hits at once. */
    private void measure(int from, int to) {
        double[] xs = packed[0], ys = packed[Math.min(1, place.length - 1)], squares = this.squares;
        double x = place[0], y = place[Math.min(1, place.length - 1)], second = place.length > 1 ? 1 : 0;
        for (int i = from; i < to; i++) {
            squares[i] = (xs[i] - x) * (xs[i] - x) + second * (ys[i] - y) * (ys[i] - y);
        }
        for (int a = 2; a < place.length; a++) {
            double[] values = packed[a];
            double at = place[a];
            for (int i = from; i < to; i++) {
                squares[i] += (values[i] - at) * (values[i] - at);
            }
        }
    }

    private void split(int from, int to) {
        if (to - from <= leaf) {
            return;
        }
        int middle = (from + to) >>> 1;
        int axis = widestAxis(from, to);
        event.sorter.sort(order, from, to, event.axes[axis]);
        splitAxis[middle] = axis;
        splitValue[middle] = event.axes[axis][order[middle]];
        split(from, middle);
        split(middle, to);
    }

    private int widestAxis(int from, int to) {
        int widest = 0;
        double greatest = 0;
        for (int a = 0; a < event.dimension; a++) {
            double low = Double.MAX_VALUE, high = -Double.MAX_VALUE;
            for (int i = from; i < to; i += 1 + (to - from) / AXIS_SAMPLE) {
                low = Math.min(low, event.axes[a][order[i]]);
                high = Math.max(high, event.axes[a][order[i]]);
            }
            if (high - low > greatest) {
                greatest = high - low;
                widest = a;
            }
        }
        return widest;
    }

    /** Returns the first {@link #count} hits: at least those in the ball around a component's, widened by a factor. */
    int[] around(Component component, double widening) {
        if (event.size <= SMALL_EVENT) {
            count = event.size;
            event.work.add(count);
            return event.all;
        }
        for (int a = 0; a < event.dimension; a++) {
            double sum = 0;
            for (int k = 0; k < component.size; k++) {
                sum += event.axes[a][component.hits[k]];
            }
            place[a] = sum / component.size;
        }
        double radiusSquared = 0;
        for (int k = 0; k < component.size; k++) {
            radiusSquared = Math.max(radiusSquared, event.distanceSquared(component.hits[k], place));
        }
        return inBall(radiusSquared * widening * widening);
    }

    /** Likewise, those within a distance of a hit. */
    int[] within(int hit, double radius) {
        event.copy(hit, place);
        return inBall(radius * radius);
    }

    private int[] inBall(double radiusSquared) {
        index();
        count = 0;
        collect(0, event.size, radiusSquared);
        event.work.add(count);
        return found;
    }

    /** Returns the hits in an order in which each is near the last. */
    int[] inTreeOrder() {
        index();
        return order;
    }

    /** Returns the squared distance of the farthest hit that {@link #nearest} found. */
    double reach() {
        return distances[count - 1];
    }

    private void collect(int from, int to, double radiusSquared) {
        if (to - from <= leaf) {
            measure(from, to);
            int filled = count;
            for (int i = from; i < to; i++) {
                found[filled] = order[i];
                filled += squares[i] <= radiusSquared ? 1 : 0;
            }
            count = filled;
            return;
        }
        int middle = (from + to) >>> 1;
        double beyond = place[splitAxis[middle]] - splitValue[middle];
        if (beyond <= 0 || beyond * beyond <= radiusSquared) {
            collect(from, middle, radiusSquared);
        }
        if (beyond >= 0 || beyond * beyond <= radiusSquared) {
            collect(middle, to, radiusSquared);
        }
    }

    /**
     * Finds the unclaimed hits nearest to a seed, nearest first, and returns their number. Hits at the seed's own place
     * or in its layer say nothing of a track's direction, and are passed over.
     */
    int nearest(int seed, int most, int[] claims) {
        index();
        event.copy(seed, place);
        count = 0;
        approach(0, event.size, seed, Math.min(most, event.size), claims);
        return count;
    }

    private void approach(int from, int to, int seed, int most, int[] claims) {
        if (to - from <= leaf) {
            event.work.add(to - from);
            measure(from, to);
            for (int i = from; i < to; i++) {
                int hit = order[i];
                if (claims[hit] == 0 && !(event.layered && event.layer[hit] == event.layer[seed])) {
                    offer(hit, squares[i], most);
                }
            }
            return;
        }
        int middle = (from + to) >>> 1;
        double beyond = place[splitAxis[middle]] - splitValue[middle];
        approach(beyond < 0 ? from : middle, beyond < 0 ? middle : to, seed, most, claims);
        if (count < most || beyond * beyond < distances[count - 1]) {
            approach(beyond < 0 ? middle : from, beyond < 0 ? to : middle, seed, most, claims);
        }
    }

    private void offer(int hit, double distance, int most) {
        if (distance == 0 || (count == most && distance >= distances[count - 1])) {
            return;
        }
        int at = count < most ? count++ : count - 1;
        for (; at > 0 && distances[at - 1] > distance; at--) {
            distances[at] = distances[at - 1];
            found[at] = found[at - 1];
        }
        distances[at] = distance;
        found[at] = hit;
    }
}
