/** Follows a detector that changes: sums by block of events, the steps in them, and their causes. */
package org.gemtrack.history;
