// ESLint keeps the folders in order. This finds what it cannot see: cycles between files, by way of types too.
export default {
  forbidden: [{ name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } }],
  options: {
    tsPreCompilationDeps: true,
    exclude: '(^|/)(node_modules|dist)/',
  },
};
