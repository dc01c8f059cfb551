import { within } from '../base/limits.js';
import { type Domain, domainFrom } from '../model/domain.js';
import { fewestValues, type Problem } from '../model/problem.js';

const LARGEST_BOARD = 200;

/** Queen domination. Squares are numbered by rows from 1; a square's domain is itself and the squares that attack it. */
export function queens(size: number): Problem {
  within(size, LARGEST_BOARD, 'squares a side');
  const domains: Domain[] = [];
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const attackers: number[] = [];
      for (let other = 0; other < size; other++) {
        const step = Math.abs(other - row);
        for (let c = step === 0 ? 0 : column - step; c <= (step === 0 ? size : column + step); c += step || 1) {
          if (c >= 0 && c < size) attackers.push(other * size + c + 1);
        }
      }
      domains.push(domainFrom(attackers));
    }
  }
  return { ...fewestValues(domains, size * size), vertices: size * size };
}
