package org.gemtrack.cluster;

import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.DeadLines;
import org.gemtrack.detector.Sensor;
import org.gemtrack.detector.Stagger;

/** Tells which of a sensor's pixels belong to one cluster: neighbours, and those that only blind channels part. */
final class Adjacency {
    /** Neighbours are one pitch apart and the next ones two, so this allows for rounding and for wide edge pixels. */
    private static final double TOUCHING = 1.6;

    /** Along staggered rows, the next but one neighbour is only a pitch and a half away. */
    private static final double TOUCHING_STAGGERED = 1.2;

    /** No pixel joins one that is further away along x. */
    final double reach;

    private final ChannelMask mask;
    private final double pitchX, pitchY, touchX, touchY, reachY;

    Adjacency(Sensor sensor) {
        mask = sensor.mask();
        pitchX = sensor.pitch().u();
        pitchY = sensor.pitch().v();
        Stagger stagger = sensor.face().stagger();
        touchX = pitchX * (stagger.shifts(0) ? TOUCHING_STAGGERED : TOUCHING);
        touchY = pitchY * (stagger.shifts(1) ? TOUCHING_STAGGERED : TOUCHING);
        int blind = mask.placed().isEmpty() && mask.dead().isEmpty() ? 0 : DeadLines.WIDEST;
        reach = touchX + blind * pitchX;
        reachY = touchY + blind * pitchY;
    }

    /** Takes one pixel's place, and the step from there to another within reach along x. */
    boolean joins(double x, double y, double dx, double dy) {
        return Math.abs(dy) <= reachY
                && ((Math.abs(dx) <= touchX && Math.abs(dy) <= touchY) || isBridged(x, y, dx, dy));
    }

    private boolean isBridged(double x, double y, double dx, double dy) {
        long steps = Math.max(2, Math.round(Math.max(Math.abs(dx) / pitchX, dy == 0 ? 0 : Math.abs(dy) / pitchY)));
        for (int step = 1; step < steps; step++) {
            // A path along the edge between two pixels may have gone through either.
            if (!mask.isBlind(x + dx * step / steps, y + dy * step / steps, 0.55 * pitchX, 0.55 * pitchY)) {
                return false;
            }
        }
        return true;
    }
}
