package org.gemtrack.vertex;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.shape.Measurement;

/**
 * A place where tracks end together.
 *
 * @param position a coordinate for each axis
 * @param tracks the tracks' indices in the result, ascending
 * @param openingAngle the least angle between two of them, seen from the vertex; near π at a kink
 */
public record Vertex(Kind kind, List<Measurement> position, List<Integer> tracks, double openingAngle)
        implements Serializable {
    /** What happened at a vertex. */
    public enum Kind {
        INTERACTION,
        /** One particle scattered. */
        KINK
    }
}
