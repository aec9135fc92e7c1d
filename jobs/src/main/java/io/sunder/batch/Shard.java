package io.sunder.batch;

import io.sunder.audio.InputException;

/** One of {@code count} shares of a manifest. A row's share follows from its id alone, so edits move no other row. */
public record Shard(int index, int count) {
    public static final Shard ALL = new Shard(0, 1);

    /** Reads I/N. Job arrays count from 0 or from 1, so shard N is taken to be shard 0. */
    public static Shard parse(String text) {
        if (text.matches("\\d{1,9}/\\d{1,9}")) {
            int index = Integer.parseInt(text.substring(0, text.indexOf('/')));
            int count = Integer.parseInt(text.substring(text.indexOf('/') + 1));
            if (count > 0 && index <= count) {
                return new Shard(index % count, count);
            }
        }
        throw new InputException(
                "'" + text + "' is no shard; give I/N, such as 3/8, with I running from 1 to N or from 0 to N-1.");
    }

    boolean owns(String id) {
        return count == 1 || Long.parseLong(Digest.of(id).substring(0, 15), 16) % count == index;
    }
}
