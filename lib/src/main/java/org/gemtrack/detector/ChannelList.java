package org.gemtrack.detector;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.RandomAccess;

/** Distinct channels in their order, kept as columns. A mask can have a quarter of a million, and goes to every task. Immutable. */
final class ChannelList extends AbstractList<Channel> implements RandomAccess, Serializable {
    final long[] ids;
    final double[] us, vs;

    private ChannelList(List<Channel> sorted) {
        ids = sorted.stream().mapToLong(Channel::id).toArray();
        us = sorted.stream().mapToDouble(Channel::u).toArray();
        vs = sorted.stream().mapToDouble(Channel::v).toArray();
    }

    static ChannelList from(Collection<Channel> channels) {
        return channels instanceof ChannelList list
                ? list
                : new ChannelList(channels.stream().sorted().distinct().toList());
    }

    @Override
    public Channel get(int index) {
        return new Channel(ids[index], us[index], vs[index]);
    }

    @Override
    public int size() {
        return ids.length;
    }

    @Override
    public boolean contains(Object other) {
        return other instanceof Channel channel && Collections.binarySearch(this, channel) >= 0;
    }
}
