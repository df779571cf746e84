package org.gemtrack.gem.paper;

import static org.gemtrack.gem.paper.PlainMixture.BY_BIC;

import java.util.Collections;
import java.util.List;
import org.gemtrack.gem.Event;
import org.gemtrack.shape.Shape;

/**
 * UFit, of the paper's "Combined fits": tries [L], [C], then [LL], [LC], [CL], [CC] and so on, and takes the best
 * mixture of the first size at which any is scaled.
 */
record UFit(MFit mfit, Event event) {

    PlainMixture fit(List<Shape> shapes) {
        List<PlainMixture> mixtures = List.of(mfit.empty());
        int size = 0;
        do {
            mixtures = growEach(mixtures, shapes);
            size++;
            event.steps.record(best(mixtures).components);
            List<PlainMixture> scaled = mixtures.stream().filter(mfit::isScaled).toList();
            if (!scaled.isEmpty()) {
                return best(scaled);
            }
        } while (!mixtures.stream().allMatch(PlainMixture::isEmpty)
                && mfit.mayGrow(size + 1, mixtures.size() * shapes.size()));
        return best(mixtures);
    }

    /** [LC] and [CL] both come out, since the worst-fitted hit depends on which shape came first. */
    private List<PlainMixture> growEach(List<PlainMixture> parents, List<Shape> shapes) {
        return parents.stream()
                .flatMap(parent -> shapes.stream().map(shape -> mfit.grow(parent, shape)))
                .toList();
    }

    /** By the paper's sum of distances, a large circle would always do as well as a line. */
    private static PlainMixture best(List<PlainMixture> mixtures) {
        return Collections.min(mixtures, BY_BIC);
    }
}
