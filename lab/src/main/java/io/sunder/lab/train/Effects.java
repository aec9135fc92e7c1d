package io.sunder.lab.train;

import java.util.Random;

/** Short events with gaps between them, as speech has, which are not speech: bursts, beeps, buzzes and birds. */
final class Effects {
    private Effects() {}

    /**
     * What all events of one clip share.
     *
     * @param seconds the usual length of an event
     * @param gap the longest pause after it, as a share of that
     * @param pitch in cycles per sample; also the centre of a noise's band
     * @param glide the octaves by which that usually moves within an event
     * @param breath the noise's share of the amplitude
     * @param edge the share of an event over which it rises, and over which it falls
     */
    private record Style(
            double seconds, double gap, double pitch, double glide, int partials, double breath, double edge) {}

    static float[] draw(int length, int rate, Random random) {
        int partials = random.nextBoolean() ? random.nextInt(1, 3) : random.nextInt(3, 25);
        boolean noisy = random.nextInt(3) == 0;
        Style style = new Style(
                between(0.04, 0.6, random),
                random.nextDouble(1.5),
                (noisy || partials < 3 ? between(250, 3000, random) : between(80, 500, random)) / rate,
                random.nextInt(3) == 0 ? 0 : between(0.05, 1.5, random),
                partials,
                noisy ? 1 : between(0.003, 0.3, random),
                between(0.03, 0.5, random));
        float[] sound = new float[length];
        for (int at = 0; at < length; ) {
            float[] event = event((int) (rate * style.seconds() * between(0.5, 2, random)), style, random);
            if (partials > 2) {
                Sounds.colour(event, rate, random);
            }
            double level = between(0.4, 1, random);
            Sounds.unit(event);
            for (int i = 0; i < event.length && at + i < length; i++) {
                sound[at + i] = (float) (level * event[i]);
            }
            at += (int) (event.length + rate * style.seconds() * style.gap() * random.nextDouble());
        }
        return sound;
    }

    private static float[] event(int length, Style style, Random random) {
        float[] event = new float[length];
        double pitch = style.pitch() * between(0.6, 1.7, random), slope = random.nextDouble(0.3, 1.5);
        double growth = Math.pow(2, style.glide() * random.nextGaussian() / length), width = between(0.1, 1, random);
        double phase = 0, last = 0, before = 0;
        for (int i = 0; i < length; i++) {
            pitch = Math.max(0.004, Math.min(0.4, pitch * growth));
            phase += 2 * Math.PI * pitch;
            double tone = 0, radius = Math.exp(-Math.PI * width * pitch);
            for (int h = 1; h <= style.partials() && h * pitch < 0.45; h++) {
                tone += Math.sin(h * phase) * Math.pow(h, -slope);
            }
            double noise = 2 * radius * Math.cos(2 * Math.PI * pitch) * last
                    - radius * radius * before
                    + Math.sqrt(1 - radius) * Math.sin(2 * Math.PI * pitch) * random.nextGaussian();
            before = last;
            last = noise;
            double rise = Math.sin(Math.PI / 2 * Math.min(1, Math.min(i, length - i) / (style.edge() * length)));
            event[i] = (float) (rise * rise * ((1 - style.breath()) * tone + style.breath() * noise));
        }
        return event;
    }

    private static double between(double least, double most, Random random) {
        return least * Math.pow(most / least, random.nextDouble());
    }
}
