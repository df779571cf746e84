/** Cuts a stream of hits into events, and learns the delays and the gap that this needs. */
package org.gemtrack.stream;
