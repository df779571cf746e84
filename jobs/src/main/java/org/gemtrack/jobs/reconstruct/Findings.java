package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import org.gemtrack.fit.Result;
import org.gemtrack.hits.Hits;
import org.gemtrack.vertex.VertexFinder;
import org.gemtrack.vertex.Vertices;
import org.jspecify.annotations.Nullable;

/**
 * What was found among an event's hits.
 *
 * @param vertices null when vertex finding is off
 */
public record Findings(Hits hits, Result result, @Nullable Vertices vertices) implements Serializable {
    public static Findings of(Hits hits, Result result, @Nullable VertexFinder vertexFinder) {
        return new Findings(hits, result, vertexFinder == null ? null : vertexFinder.find(result));
    }
}
