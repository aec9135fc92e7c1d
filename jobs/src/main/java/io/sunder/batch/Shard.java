package io.sunder.batch;

import io.sunder.audio.InputException;

/** One of {@code count} shares of a manifest. A row's share follows from its id alone, so edits move no other row. */
record Shard(int index, int count) {
    static final Shard ALL = new Shard(0, 1);

    /** Job arrays count from 0 or from 1, so shard N is taken to be shard 0. */
    static Shard of(int index, int count) {
        if (count < 1 || index < 0 || index > count) {
            throw new InputException(
                    "There is no shard " + index + " of " + count + "; count from 1 to N or from 0 to N-1.");
        }
        return new Shard(index % count, count);
    }

    boolean owns(String id) {
        return count == 1 || Long.parseLong(Fingerprint.of(id).substring(0, 15), 16) % count == index;
    }
}
