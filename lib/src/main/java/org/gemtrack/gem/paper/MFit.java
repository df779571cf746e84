package org.gemtrack.gem.paper;

import org.gemtrack.gem.Event;
import org.gemtrack.gem.Rules;
import org.gemtrack.shape.Shape;

/** MFit, the paper's Algorithm 4: adds a shape at the worst-fitted hit, until every shape is narrow enough. */
final class MFit {
    int gemCalls;

    /** Whether a cap stopped the search, which could otherwise add shapes without end. */
    boolean capped;

    private final Rules rules;
    private final Event event;
    private final double widest;

    MFit(Rules rules, Event event) {
        this.event = event;
        this.rules = rules;
        widest = event.diagonal() / rules.scale;
    }

    PlainMixture fit(Shape shape) {
        PlainMixture mixture = empty();
        int size = 0;
        do {
            mixture = grow(mixture, shape);
            size++;
            event.steps.record(mixture.components);
        } while (!isScaled(mixture) && !mixture.isEmpty() && mayGrow(size + 1, 1));
        return mixture;
    }

    PlainMixture empty() {
        return new PlainMixture(event, widest);
    }

    /** Returns the mixture with one more shape, fitted by GEM. */
    PlainMixture grow(PlainMixture parent, Shape shape) {
        PlainMixture child = parent.copy();
        if (parent.isEmpty()) {
            child.add(shape);
        } else {
            int worst = parent.worstFitted();
            child.addAround(shape, worst, parent.nearest[worst]);
        }
        return runGem(child);
    }

    PlainMixture runGem(PlainMixture mixture) {
        gemCalls++;
        mixture.fit(rules.maxIterations);
        return mixture;
    }

    /** Tells whether the caps allow mixtures of this size, at the cost of so many more calls of GEM. */
    boolean mayGrow(int size, int calls) {
        capped = size > Math.min(rules.maxTracks, rules.maxPaperTracks) || gemCalls + calls > rules.maxGemCalls;
        return !capped;
    }

    /** The scale criterion: no shape is wider than a fraction of the event's diagonal. */
    boolean isScaled(PlainMixture mixture) {
        return !mixture.isEmpty()
                && mixture.components.stream().allMatch(component -> component.variance <= widest * widest);
    }
}
