package org.gemtrack.gem.paper;

import org.gemtrack.gem.Event;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.Steps;
import org.gemtrack.shape.Shape;

/** MFit, the paper's Algorithm 4: adds a shape at the worst-fitted hit, until every shape is narrow enough. */
final class MFit {
    private final Event event;
    private final Budget budget;
    private final Steps steps;
    private final double widest;

    MFit(Rules rules, Event event, Budget budget, Steps steps) {
        this.event = event;
        this.budget = budget;
        this.steps = steps;
        widest = event.diagonal() / rules.scale;
    }

    PlainMixture fit(Shape shape) {
        PlainMixture mixture = empty();
        int size = 0;
        do {
            mixture = grow(mixture, shape);
            size++;
            steps.record(mixture.components);
        } while (!isScaled(mixture) && !mixture.isEmpty() && budget.grants(size + 1, 1));
        return mixture;
    }

    PlainMixture empty() {
        return PlainMixture.empty(event, widest);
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
        budget.runGem(child);
        return child;
    }

    /** The scale criterion: no shape is wider than a fraction of the event's diagonal. */
    boolean isScaled(PlainMixture mixture) {
        return !mixture.isEmpty()
                && mixture.components.stream().allMatch(component -> component.variance <= widest * widest);
    }
}
