\\ Kloosterman sums in PARI/GP, as #E(a) - q. Prints sums per second of processor time.
default(debugmem, 0);
default(parisizemax, 2^31);

\\ The root t of the crate's default modulus.
generator(p, n) =
{
  my(k = p^n + 1);
  while(!polisirreducible(Mod(Pol(digits(k, p)), p)), k++);
  ffgen(Mod(Pol(digits(k, p)), p), 't);
}

sums_per_second(p, n, seconds) =
{
  my(t = generator(p, n), done = 0, spent = 0, start = getabstime(), a);
  while(spent < 1000 * seconds,
    until(a != 0, a = random(t));
    ellcard(ellinit([p == 2, p == 3, 0, 0, -a]));
    done++;
    spent = getabstime() - start);
  printf("%.2f\n", 1000 * done / spent);
}
