package org.gemtrack.detector;

import java.io.Serializable;
import org.gemtrack.geometry.Outline;

/**
 * How a sensor's clusters measure a place in one run, along its x and its y. A threshold or a bias changes it.
 *
 * @param edges where tracks cease to find hits, as far as its outline and its placement do not tell. The others are infinite
 */
public record Response(Axis x, Axis y, Outline edges) implements Serializable {
    /** The centroid, with the sensor's one resolution. */
    public static final Response PLAIN = new Response(Axis.PLAIN, Axis.PLAIN, Outline.ALL);

    /** Clusters that span more pixels count as spanning so many. */
    public static final int LONGEST = 12;

    /**
     * The response along one axis.
     *
     * @param errors by a cluster's {@link #kind}, or none. NaN stands for the sensor's resolution
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Axis(EtaCorrection eta, double[] errors) implements Serializable {
        public static final Axis PLAIN = new Axis(EtaCorrection.NONE, new double[0]);

        public static final int KINDS = 2 * LONGEST;

        /** Takes the pixels that a cluster spans along this axis, and across it. Charge shared across is lacking along. */
        public static int kind(int along, int across) {
            return 2 * (Math.min(along, LONGEST) - 1) + (across > 1 ? 1 : 0);
        }

        /** Returns NaN if it is the sensor's resolution. */
        public double error(int along, int across) {
            return errors.length == 0 ? Double.NaN : errors[kind(along, across)];
        }
    }

    public Axis along(int axis) {
        return axis == 0 ? x : y;
    }

    public Response with(int axis, Axis other) {
        return axis == 0 ? new Response(other, y, edges) : new Response(x, other, edges);
    }

    public Response within(Outline others) {
        return new Response(x, y, others);
    }

    public boolean hasEdges() {
        return !edges.equals(Outline.ALL);
    }

    public boolean isPlain() {
        return x.eta.isNone() && y.eta.isNone() && x.errors.length + y.errors.length == 0;
    }
}
