package org.gemtrack.gem.paper;

import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.Rules;
import org.gemtrack.shape.Shape;

/** The steps of MFit as published: add a shape at the worst-fitted hit, until every shape is narrow enough. */
final class MFit {
    private final Rules rules;
    private final Event event;
    private final double widest;

    int gemCalls;

    MFit(Rules rules, Event event) {
        this.rules = rules;
        this.event = event;
        widest = event.diagonal() / rules.scale;
    }

    /** Returns a mixture of no shapes. Without a floor, the width of a shape through two hits would fall to zero. */
    PlainMixture empty() {
        return new PlainMixture(event, Math.min(0.5, widest / 10));
    }

    /** Returns the mixture with one more shape, fitted by GEM. */
    PlainMixture grow(PlainMixture parent, Shape shape) {
        PlainMixture child = parent.copy();
        Component added = child.add(shape);
        if (!parent.components.isEmpty()) {
            seed(parent, child, added);
        }
        fit(child);
        return child;
    }

    void fit(PlainMixture mixture) {
        gemCalls++;
        mixture.fit(rules.maxIterations);
    }

    /** Gives the new shape the hits that are nearer to the worst-fitted hit than any shape is. */
    private void seed(PlainMixture parent, PlainMixture child, Component added) {
        int worst = 0;
        for (int hit = 1; hit < event.size; hit++) {
            worst = parent.nearest[hit] > parent.nearest[worst] ? hit : worst;
        }
        var place = new double[event.dimension];
        event.copy(worst, place);
        for (int hit = 0; hit < event.size; hit++) {
            boolean near = event.distanceSquared(hit, place) < parent.nearest[worst];
            double share = near ? 1 - PlainMixture.TRACE : PlainMixture.TRACE;
            for (int c = 0; c < child.components.size(); c++) {
                child.components.get(c).weights[hit] *= 1 - share;
            }
            added.weights[hit] = share;
        }
    }

    /** The scale criterion: no shape is wider than a fraction of the event's diagonal. */
    boolean isScaled(PlainMixture mixture) {
        return !mixture.components.isEmpty()
                && mixture.components.stream().allMatch(component -> component.variance <= widest * widest);
    }
}
