package org.gemtrack.history;

import java.io.Serializable;
import org.gemtrack.event.Moment;

/**
 * As many consecutive events of a run as a task can look at together.
 *
 * @param share of its events that are read, which is all unless the timeline cannot cut it finer
 * @param mayBeHot whether its run seems to have a hot channel that is not masked
 */
public record EventRange(Moment first, Moment last, long events, double share, boolean mayBeHot)
        implements Serializable {}
