package io.sunder.io.pcm;

import java.util.Arrays;
import java.util.List;

/** Channels of one or more decoders of one rate, as one. Those that end early go on in silence. */
final class PickedChannels implements Decoder {
    private record Pick(Decoder decoder, int channel) {}

    private final List<Pick> picks;

    private PickedChannels(List<Pick> picks) {
        this.picks = picks;
    }

    static Decoder reordered(Decoder decoder, int[] channels) {
        return new PickedChannels(Arrays.stream(channels)
                .mapToObj(channel -> new Pick(decoder, channel))
                .toList());
    }

    static Decoder joined(List<Decoder> monos) {
        return new PickedChannels(monos.stream().map(mono -> new Pick(mono, 0)).toList());
    }

    @Override
    public int sampleRate() {
        return picks.get(0).decoder().sampleRate();
    }

    @Override
    public int channelCount() {
        return picks.size();
    }

    @Override
    public long frames() {
        return picks.stream().mapToLong(pick -> pick.decoder().frames()).max().orElseThrow();
    }

    @Override
    public boolean isFloating() {
        return picks.stream().anyMatch(pick -> pick.decoder().isFloating());
    }

    @Override
    public void read(long start, int count, int[] channels, float[][] into) {
        // Neighbours that share a decoder are read in one pass.
        for (int from = 0, to = 0; from < channels.length; from = to) {
            Decoder decoder = picks.get(channels[from]).decoder();
            while (to < channels.length && picks.get(channels[to]).decoder().equals(decoder)) {
                to++;
            }
            int[] own = Arrays.stream(channels, from, to)
                    .map(channel -> picks.get(channel).channel())
                    .toArray();
            int present = (int) Math.max(0, Math.min(count, decoder.frames() - start));
            if (present > 0) {
                decoder.read(start, present, own, Arrays.copyOfRange(into, from, to));
            }
            for (int c = from; c < to; c++) {
                Arrays.fill(into[c], present, count, 0);
            }
        }
    }

    @Override
    public void close() {
        picks.forEach(pick -> pick.decoder().close());
    }
}
