\\ gp -q value_z.gp > value_z.tsv
default(realprecision, 230);
print("# Made by value_z.gp with PARI/GP 2.15, from its lfun, Gauss sums and lngamma.");
print("label\tt\tz");
row(q, n, text) = {
  my(t = eval(text), G = znstar(q, 1), chi = znconreylog(G, n), a = zncharisodd(G, chi));
  my(W = znchargauss(G, chi) / I^a / sqrt(q), phase = t/2 * log(q/Pi) + imag(lngamma((1/2 + a + I*t)/2)));
  printf("%d.%d\t%s\t%.205f\n", q, n, text, real(exp(I*phase - I*arg(W)/2) * lfun([G, chi], 1/2 + I*t)));
}
foreach([[1, 1], [3, 2], [5, 2], [5, 3], [7, 3], [12, 11], [13, 4], [16, 3]], c, foreach(["0", "17.3", "-17.3"], t, row(c[1], c[2], t)));
quit
