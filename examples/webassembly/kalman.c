// A Kalman filter that follows a position and its speed, from noisy positions.

void kalman(const float *measured, int n, float state[2]) {
    const float step = 0.1f, process_noise = 0.01f, sensor_noise = 0.5f;
    float x = 0, v = 0, p[2][2] = {{1, 0}, {0, 1}};
    for (int i = 0; i < n; i++) {
        x += step * v;
        p[0][0] += step * (p[1][0] + p[0][1] + step * p[1][1]) + process_noise;
        p[0][1] += step * p[1][1];
        p[1][0] += step * p[1][1];
        p[1][1] += process_noise;

        float surprise = measured[i] - x, variance = p[0][0] + sensor_noise;
        float gain[2] = {p[0][0] / variance, p[1][0] / variance};
        x += gain[0] * surprise;
        v += gain[1] * surprise;
        p[1][0] -= gain[1] * p[0][0];
        p[1][1] -= gain[1] * p[0][1];
        p[0][0] -= gain[0] * p[0][0];
        p[0][1] -= gain[0] * p[0][1];
    }
    state[0] = x;
    state[1] = v;
}
