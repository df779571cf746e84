package org.gemtrack.geometry;

import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.stats.Vector2;

/** A polygon on a sensor, such as its region of interest. Immutable. */
public final class Region implements Serializable {
    private static final int MOST_CORNERS = 1000;

    private final Path2D.Double path = new Path2D.Double();

    /** @throws IllegalArgumentException unless the corners go once around some area */
    public Region(List<Vector2> given) {
        // People close a polygon by repeating its first corner.
        List<Line2D> sides = IntStream.range(0, given.size())
                .<Line2D>mapToObj(k -> new Line2D.Double(point(given.get(k)), point(given.get((k + 1) % given.size()))))
                .filter(side -> !side.getP1().equals(side.getP2()))
                .toList();
        if (sides.size() < 3 || sides.size() > MOST_CORNERS) {
            throw new IllegalArgumentException("expected a polygon of 3 to " + MOST_CORNERS + " corners");
        }
        double area = 0;
        for (int one = 0; one < sides.size(); one++) {
            Line2D side = sides.get(one);
            for (int other = one + 2; other < sides.size() - (one == 0 ? 1 : 0); other++) {
                if (side.intersectsLine(sides.get(other))) {
                    throw new IllegalArgumentException(
                            "the polygon crosses itself; list its corners in their order around it");
                }
            }
            area += side.getX1() * side.getY2() - side.getX2() * side.getY1();
            path.append(side, true);
        }
        if (area == 0) {
            throw new IllegalArgumentException("the polygon has no area");
        }
    }

    private static Point2D point(Vector2 corner) {
        return new Point2D.Double(corner.u(), corner.v());
    }

    /** Tells whether a place is inside by some margin on each axis. */
    public boolean holds(double x, double y, double marginX, double marginY) {
        return Math.min(marginX, marginY) > 0
                ? path.contains(x - marginX, y - marginY, 2 * marginX, 2 * marginY)
                : path.contains(x, y);
    }

    /** Tells whether it has any part of an outline. One without an extent along an axis goes on for ever there. */
    public boolean overlaps(Outline outline) {
        Rectangle2D all = path.getBounds2D();
        Vector2 size = outline.size();
        return path.intersects(
                size.u() > 0 ? outline.low().u() : all.getX(),
                        size.v() > 0 ? outline.low().v() : all.getY(),
                size.u() > 0 ? size.u() : all.getWidth(), size.v() > 0 ? size.v() : all.getHeight());
    }
}
