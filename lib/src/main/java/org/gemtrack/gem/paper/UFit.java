package org.gemtrack.gem.paper;

import static org.gemtrack.gem.paper.PlainMixture.BY_BIC;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.gemtrack.gem.Steps;
import org.gemtrack.shape.Shape;

/**
 * UFit, of the paper's "Combined fits": tries [L], [C], then [LL], [LC], [CL], [CC] and so on, and takes the best
 * mixture of the first size at which any is scaled.
 */
record UFit(MFit mfit, Budget budget, Steps steps) {

    PlainMixture fit(List<Shape> shapes) {
        List<PlainMixture> mixtures = List.of(mfit.empty());
        int size = 0;
        do {
            mixtures = growEach(mixtures, shapes);
            size++;
            steps.record(best(mixtures).components);
            List<PlainMixture> scaled = mixtures.stream().filter(mfit::isScaled).toList();
            if (!scaled.isEmpty()) {
                return best(scaled);
            }
        } while (!mixtures.stream().allMatch(PlainMixture::isEmpty)
                && budget.grants(size + 1, mixtures.size() * shapes.size()));
        return best(mixtures);
    }

    /** [LC] and [CL] both come out, since the worst-fitted hit depends on which shape came first. */
    private List<PlainMixture> growEach(List<PlainMixture> parents, List<Shape> shapes) {
        var children = new ArrayList<PlainMixture>();
        for (PlainMixture parent : parents) {
            shapes.forEach(shape -> children.add(mfit.grow(parent, shape)));
        }
        return children;
    }

    /** By the paper's sum of distances, a large circle would always do as well as a line. */
    private static PlainMixture best(List<PlainMixture> mixtures) {
        return Collections.min(mixtures, BY_BIC);
    }
}
